//! The flag is global, so this test has a process to itself.

use std::sync::atomic::Ordering;
use std::time::Duration;

use basicc_host::{Clock, ClockKind, Host, InputError, Interrupted, interrupt};

#[test]
fn every_wait_ends_when_the_flag_is_set() {
    let sleeper = std::thread::spawn(|| Clock::new(ClockKind::Real).wait(Duration::from_secs(3600)));
    interrupt::INTERRUPTED.store(true, Ordering::Relaxed);
    assert_eq!(sleeper.join().unwrap(), Err(Interrupted));

    let mut host = Host::scripted("a");
    assert_eq!(host.read_line(), Err(InputError::Interrupted));
    assert_eq!(host.wait_key(), Err(InputError::Interrupted));
    assert_eq!(host.wait_key_for(Duration::MAX), Err(Interrupted));
}
