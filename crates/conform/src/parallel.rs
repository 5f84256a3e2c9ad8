//! Spreads work over the cores, with a progress bar if standard error is a terminal.

use std::io;
use std::num::NonZeroUsize;

use indicatif::{ProgressBar, ProgressStyle};
use rayon::prelude::*;

use crate::Error;

/// The results of `work` on each item, in the items' order.
pub(crate) fn map<T: Sync, R: Send>(
    items: &[T],
    jobs: Option<NonZeroUsize>,
    work: impl Fn(&T) -> Result<R, Error> + Sync,
) -> Result<Vec<R>, Error> {
    let threads = jobs.map_or(0, |jobs| jobs.get().min(items.len()));
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
    let pool = pool.map_err(|error| Error::System(io::Error::other(error)))?;
    let bar = ProgressBar::new(items.len() as u64);
    if let Ok(style) = ProgressStyle::with_template("{bar:40} {pos}/{len}, {eta} left") {
        bar.set_style(style);
    }
    let results =
        pool.install(|| items.par_iter().with_max_len(1).map(|item| work(item).inspect(|_| bar.inc(1))).collect());
    bar.finish_and_clear();
    results
}
