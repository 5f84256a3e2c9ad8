//! The original's speed. Compiled code counts its work down from a grant, and calls here when that runs out.

use basicc_host::Pacer;

use crate::{Part, Result, Runtime};

/// How often a paced program looks at the clock.
const GRANTS_PER_SECOND: u32 = 100;

#[derive(Default)]
pub struct Pace {
    pacer: Option<Pacer>,
    granted: i64,
    /// Whether the processor runs at twice its usual speed, as after the C128's FAST.
    pub is_doubled: bool,
}

impl Pace {
    /// Whether the program is being held to the original's speed.
    pub fn is_kept(&self) -> bool {
        self.pacer.is_some()
    }
}

impl Part for Pace {}

pub(crate) fn pace(rt: &mut Runtime, rate: i64, needs_display: bool, left: i64) -> Result<i64> {
    if needs_display && !rt.host.is_interactive() {
        return Ok(i32::MAX.into());
    }
    let pace = rt.parts.get::<Pace>();
    let rate = (rate as u32).saturating_mul(if pace.is_doubled { 2 } else { 1 });
    let pacer = pace.pacer.get_or_insert_with(|| Pacer::new(rate));
    pacer.set_rate(rate);
    rt.host.transcript.flush();
    pacer.count((pace.granted - left) as u32, &mut rt.host.clock)?;
    pace.granted = (rate / GRANTS_PER_SECOND).into();
    Ok(pace.granted)
}
