//! Holds a program to the old machine's speed, so that delay loops and games work.

use std::time::Duration;

use crate::{Clock, Interrupted};

/// How often the clock is looked at. Shorter sleeps would cost more processor time than they are worth.
const CHECKS_PER_SECOND: u32 = 125;

/// Time lost beyond this, as at an INPUT, is not made up by running fast.
const MAX_LAG: Duration = Duration::from_millis(20);

#[derive(Clone, Debug)]
pub struct Pacer {
    statements_per_second: u32,
    /// Statements run since `due` was last worked out.
    unpaid: u32,
    due: Duration,
}

impl Pacer {
    pub fn new(statements_per_second: u32) -> Self {
        Self { statements_per_second: statements_per_second.max(1), unpaid: 0, due: Duration::ZERO }
    }

    /// Changes the speed, as FAST and SLOW do.
    pub fn set_rate(&mut self, statements_per_second: u32) {
        self.statements_per_second = statements_per_second.max(1);
    }

    /// Counts statements that have run, and waits if they ran early.
    #[inline]
    pub fn count(&mut self, statements: u32, clock: &mut Clock) -> Result<(), Interrupted> {
        self.unpaid = self.unpaid.saturating_add(statements);
        if self.unpaid < self.statements_per_second / CHECKS_PER_SECOND { Ok(()) } else { self.pay(clock) }
    }

    #[cold]
    fn pay(&mut self, clock: &mut Clock) -> Result<(), Interrupted> {
        let cost = Duration::from_secs(std::mem::take(&mut self.unpaid).into()) / self.statements_per_second;
        self.due = self.due.max(clock.elapsed().saturating_sub(MAX_LAG)).saturating_add(cost);
        clock.wait_until(self.due)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ClockKind;

    #[test]
    fn statements_take_their_time_and_a_pause_earns_no_credit() {
        let (mut pacer, mut clock) = (Pacer::new(1000), Clock::new(ClockKind::Virtual));
        (0..2000).try_for_each(|_| pacer.count(1, &mut clock)).unwrap();
        assert_eq!(clock.elapsed(), Duration::from_secs(2));
        clock.wait(Duration::from_secs(10)).unwrap();
        pacer.count(1000, &mut clock).unwrap();
        assert_eq!(clock.elapsed(), Duration::from_secs(13) - MAX_LAG);
    }
}
