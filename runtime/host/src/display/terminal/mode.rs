//! Taking the terminal over, and giving it back on every way out.

use std::io::{self, IsTerminal, Write};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::time::Duration;

use crate::transcript::RawOutput;

/// The alternate screen, with no wrapping at the margin and no cursor.
const ENTER: &[u8] = b"\x1B[?1049h\x1B[?7l\x1B[?25l";
const LEAVE: &[u8] = b"\x1B[0m\x1B[?25h\x1B[?7h\x1B[?1049l";

static ORIGINAL: OnceLock<libc::termios> = OnceLock::new();
static TAKEN: AtomicBool = AtomicBool::new(false);
static WRITING: AtomicBool = AtomicBool::new(false);

/// Puts the terminal back as it was, if a display has it. This is safe in a signal handler, and to call twice.
#[expect(unsafe_code)]
pub fn restore_terminal() {
    if !TAKEN.swap(false, SeqCst) {
        return;
    }
    // The rest of a frame must not land on the restored screen, but a stuck terminal must not hold up the exit.
    for _ in (0..200).take_while(|_| WRITING.load(SeqCst)) {
        std::thread::sleep(Duration::from_millis(1));
    }
    let _ = RawOutput.write_all(LEAVE);
    if let Some(original) = ORIGINAL.get() {
        // SAFETY: the settings are a live `termios` that `tcgetattr` filled.
        unsafe { libc::tcsetattr(libc::STDOUT_FILENO, libc::TCSANOW, original) };
    }
}

/// crossterm's own raw mode keeps the old settings behind a lock, which a signal handler can't take.
#[expect(unsafe_code)]
pub(super) fn take_terminal() -> io::Result<()> {
    if !io::stdout().is_terminal() {
        return Err(io::Error::other("standard output is not a terminal"));
    }
    let check = |status| if status == 0 { Ok(()) } else { Err(io::Error::last_os_error()) };
    // SAFETY: all zeros is a valid `termios`, and it outlives the calls.
    unsafe {
        let mut settings: libc::termios = std::mem::zeroed();
        check(libc::tcgetattr(libc::STDOUT_FILENO, &mut settings))?;
        ORIGINAL.get_or_init(|| settings);
        TAKEN.store(true, SeqCst);
        libc::cfmakeraw(&mut settings);
        check(libc::tcsetattr(libc::STDOUT_FILENO, libc::TCSANOW, &settings))?;
    }
    write(ENTER);
    Ok(())
}

/// Writes to the terminal, unless it has been given back. One that has gone away sends SIGHUP, so errors are dropped.
pub(super) fn write(bytes: &[u8]) {
    WRITING.store(true, SeqCst);
    if TAKEN.load(SeqCst) {
        let _ = RawOutput.write_all(bytes);
    }
    WRITING.store(false, SeqCst);
}
