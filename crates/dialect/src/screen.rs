//! Which programs get the machine's screen, and which are held to its speed.

use serde::Deserialize;
use strum::EnumString;

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ScreenRules {
    pub always: bool,
    pub control_codes: Vec<u8>,
    pub pace: Pace,
    pub speed: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, EnumString)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum Pace {
    /// A program that draws or polls the keyboard is paced, while it has a display.
    Auto,
    Original,
    Full,
}
