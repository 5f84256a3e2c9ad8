//! A compiled program in a pseudo-terminal.

use std::fs::File;
use std::io::{Read, Write};
use std::process::{Child, Command};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use rustix::process::{Pid, Signal, kill_process};
use rustix::pty::{OpenptFlags, grantpt, ioctl_tiocgptpeer, openpt, unlockpt};
use rustix::termios::{LocalModes, Winsize, tcgetattr, tcsetwinsize};

use crate::support::Sandbox;

const LEAVE_ALTERNATE_SCREEN: &str = "\x1B[?1049l";

fn start_in_terminal(sandbox: &Sandbox) -> (Child, File) {
    let flags = OpenptFlags::RDWR | OpenptFlags::NOCTTY | OpenptFlags::CLOEXEC;
    let keys = File::from(openpt(flags).unwrap());
    grantpt(&keys).and_then(|()| unlockpt(&keys)).unwrap();
    tcsetwinsize(&keys, Winsize { ws_row: 40, ws_col: 100, ws_xpixel: 0, ws_ypixel: 0 }).unwrap();
    let terminal = || ioctl_tiocgptpeer(&keys, flags).unwrap();
    let mut command = Command::new("setsid");
    command.arg("--ctty").arg(sandbox.build("-d cbm7")).env_clear().env("TERM", "xterm-256color");
    let child = command.stdin(terminal()).stdout(terminal()).stderr(terminal()).spawn().unwrap();
    (child, keys)
}

struct Session {
    child: Child,
    keys: File,
    output: Receiver<Vec<u8>>,
    seen: Vec<u8>,
}

impl Session {
    fn start(sandbox: &Sandbox) -> Self {
        let (child, keys) = start_in_terminal(sandbox);
        let (mut screen, (sender, output)) = (keys.try_clone().unwrap(), channel());
        std::thread::spawn(move || {
            let mut buffer = [0; 4096];
            while let Ok(count @ 1..) = screen.read(&mut buffer) {
                sender.send(buffer[..count].to_vec()).ok();
            }
        });
        Self { child, keys, output, seen: Vec::new() }
    }

    fn expect(&mut self, wanted: &str) {
        while !String::from_utf8_lossy(&self.seen).contains(wanted) {
            match self.output.recv_timeout(Duration::from_secs(60)) {
                Ok(bytes) => self.seen.extend(bytes),
                Err(_) => panic!("no {wanted:?} in {:?}", String::from_utf8_lossy(&self.seen)),
            }
        }
    }

    fn press(&mut self, keys: &str) {
        self.keys.write_all(keys.as_bytes()).unwrap();
    }

    /// Gives the exit status, once the terminal is as it was.
    fn finish(mut self) -> Option<i32> {
        self.expect(LEAVE_ALTERNATE_SCREEN);
        let status = self.child.wait().unwrap().code();
        assert!(tcgetattr(&self.keys).unwrap().local_modes.contains(LocalModes::ECHO | LocalModes::ICANON));
        status
    }
}

#[test]
fn input_can_be_edited_and_keys_arrive_one_at_a_time() {
    let program = "10 SCNCLR:INPUT \"NAME\";N$:PRINT \"<\";N$;\">\":GETKEY K$:PRINT \"CODE\";MID$(STR$(ASC(K$)),2)";
    let sandbox = Sandbox::with("p.bas", program);
    let mut session = Session::start(&sandbox);
    session.expect("NAME");
    session.press("axc\x1B[D\x1B[Db\r");
    session.expect("<ABC>");
    session.press("\x1B[A");
    session.expect("CODE145");
    assert_eq!(session.finish(), Some(0));
}

#[test]
fn the_terminal_is_restored_however_the_program_ends() {
    // The last loop is machine code that jumps to itself.
    let program = "10 PRINT \"READY\":GETKEY K$:IF K$=\"E\" THEN PRINT 1/0\n\
                   20 PRINT \"LOOPING\":POKE 4864,76:POKE 4865,0:POKE 4866,19:SYS 4864";
    let sandbox = Sandbox::with("p.bas", program);
    let ready = || {
        let mut session = Session::start(&sandbox);
        session.expect("READY");
        session
    };
    let mut failing = ready();
    failing.press("e");
    assert_eq!(failing.finish(), Some(1));

    let mut looping = ready();
    looping.press(" ");
    looping.expect("LOOPING");
    looping.press("\x03");
    assert_eq!(looping.finish(), Some(130));

    let waiting = ready();
    kill_process(Pid::from_child(&waiting.child), Signal::TERM).unwrap();
    assert_eq!(waiting.finish(), Some(143));
}

#[test]
fn a_program_ends_when_its_terminal_hangs_up() {
    let sandbox = Sandbox::with("p.bas", "10 GETKEY K$");
    let (mut child, mut terminal) = start_in_terminal(&sandbox);
    terminal.read_exact(&mut [0]).unwrap();
    drop(terminal);
    let ended = (0..6000).find_map(|_| {
        std::thread::sleep(Duration::from_millis(10));
        child.try_wait().unwrap()
    });
    child.kill().unwrap();
    child.wait().unwrap();
    assert!(ended.is_some_and(|status| !status.success()));
}
