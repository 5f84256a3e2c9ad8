//! lalrpop reads one file, so the files in `rules/` are joined first. `header.lalrpop` leads.

use std::path::{Path, PathBuf};
use std::{env, error::Error, fs};

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=rules");
    let mut paths = fs::read_dir("rules")?.map(|entry| Ok(entry?.path())).collect::<std::io::Result<Vec<_>>>()?;
    paths.sort_by_key(|path| (path != Path::new("rules/header.lalrpop"), path.clone()));
    let rules = paths.iter().map(fs::read_to_string).collect::<Result<Vec<_>, _>>()?;
    let folder = PathBuf::from(env::var("OUT_DIR")?);
    fs::write(folder.join("grammar.lalrpop"), rules.join("\n"))?;
    lalrpop::Configuration::new().set_in_dir(&folder).set_out_dir(&folder).process()
}
