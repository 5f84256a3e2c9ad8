use std::time::Duration;

use basicc_host::{Clock, Host, InputError, Key};

#[test]
fn lines_end_either_way_and_the_last_needs_no_end() {
    let mut host = Host::scripted("one\r\n\ntwo\rπ");
    let lines: Vec<_> = std::iter::from_fn(|| host.read_line().ok()).collect();
    assert_eq!(lines, ["one", "", "two", "π"]);
    assert_eq!(host.read_line(), Err(InputError::RanOut));
}

#[test]
fn bytes_that_are_not_utf8_are_kept() {
    assert_eq!(Host::scripted(b"\xE9a\xC3").read_line().unwrap(), "éaÃ");
}

#[test]
fn piped_keys_survive_emptying_the_buffer() {
    let mut host = Host::scripted("y\r\n");
    host.discard_typed_keys();
    assert_eq!(host.wait_key(), Ok(Key::Char('y').into()));
    assert_eq!(host.wait_key(), Ok(Key::Enter.into()));
    assert_eq!(host.wait_key(), Err(InputError::RanOut));
}

#[test]
fn input_runs_out_after_100_000_polls_with_no_output() {
    let mut host = Host::scripted("");
    (0..99_999).for_each(|_| assert_eq!(host.poll_key(), Ok(None)));
    host.transcript.push('.');
    (0..99_999).for_each(|_| assert_eq!(host.poll_key(), Ok(None)));
    assert_eq!(host.poll_key(), Err(InputError::RanOut));
    assert_eq!(host.clock.elapsed(), Clock::STEP * 199_999);
}

#[test]
fn a_timed_wait_passes_in_virtual_time() {
    let mut host = Host::scripted("");
    assert_eq!(host.wait_key_for(Duration::from_secs(60)), Ok(None));
    assert_eq!(host.clock.elapsed(), Duration::from_secs(60));
}
