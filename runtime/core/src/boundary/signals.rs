//! Ctrl-C, which costs a running program nothing.
//!
//! If the signal finds compiled code running, the runtime is at rest, and the handler can look the line up and end the
//! run itself. If it finds the runtime at work, it sets a flag that ends any wait, and looks again every millisecond.

use std::ffi::{c_int, c_void};
use std::ptr;
use std::sync::atomic::{AtomicBool, AtomicI32, AtomicPtr, Ordering};

use basicc_abi::Image;
use basicc_host::interrupt::INTERRUPTED;

const ENDING_SIGNALS: [c_int; 3] = [libc::SIGINT, libc::SIGTERM, libc::SIGHUP];

static IMAGE: AtomicPtr<Image> = AtomicPtr::new(ptr::null_mut());
static RECEIVED: AtomicI32 = AtomicI32::new(0);
static IS_EXITING: AtomicBool = AtomicBool::new(false);

/// The signal that is ending the run.
pub(crate) fn received() -> c_int {
    Some(RECEIVED.load(Ordering::Relaxed)).filter(|&signal| signal != 0).unwrap_or(libc::SIGINT)
}

pub(crate) fn begin_exit() {
    IS_EXITING.store(true, Ordering::Relaxed);
}

/// Keeps signals from the calling thread, and from those that it starts.
pub(super) fn block() {
    set_mask(libc::SIG_BLOCK);
}

fn set_mask(how: c_int) {
    // SAFETY: a signal set is plain data.
    unsafe {
        let mut set = std::mem::zeroed();
        libc::sigemptyset(&mut set);
        for signal in ENDING_SIGNALS.into_iter().chain([libc::SIGALRM]) {
            libc::sigaddset(&mut set, signal);
        }
        libc::pthread_sigmask(how, &set, ptr::null_mut());
    }
}

pub(super) fn install(image: &'static Image) {
    IMAGE.store(ptr::from_ref(image).cast_mut(), Ordering::Relaxed);
    // SAFETY: all zeros is a valid `sigaction`, and the handler has the type that SA_SIGINFO calls for.
    unsafe {
        let (mut action, mut inherited): (libc::sigaction, libc::sigaction) = std::mem::zeroed();
        action.sa_sigaction = on_signal as *const () as usize;
        action.sa_flags = libc::SA_SIGINFO | libc::SA_RESTART | libc::SA_NODEFER;
        for signal in ENDING_SIGNALS.into_iter().chain([libc::SIGALRM]) {
            // `nohup` asks for a hang-up to be ignored.
            libc::sigaction(signal, ptr::null(), &mut inherited);
            if signal != libc::SIGHUP || inherited.sa_sigaction != libc::SIG_IGN {
                libc::sigaction(signal, &action, ptr::null_mut());
            }
        }
        // A write then fails, and the run ends in an orderly way or gives the dialect's error.
        libc::signal(libc::SIGPIPE, libc::SIG_IGN);
        libc::signal(libc::SIGXFSZ, libc::SIG_IGN);
    }
    set_mask(libc::SIG_UNBLOCK);
}

extern "C" fn on_signal(signal: c_int, _: *mut libc::siginfo_t, context: *mut c_void) {
    let earlier = if signal == libc::SIGALRM {
        RECEIVED.load(Ordering::Relaxed)
    } else {
        RECEIVED.swap(signal, Ordering::Relaxed)
    };
    if signal == libc::SIGALRM && earlier == 0 {
        return;
    }
    INTERRUPTED.store(true, Ordering::Relaxed);
    // SAFETY: the kernel passes a valid context. If it is in compiled code, no reference to the runtime exists.
    unsafe {
        if let Some(line) = line_at(program_counter(&*context.cast())) {
            let runtime = super::runtime();
            runtime.shared.set_line(line.or(runtime.shared.line()));
            runtime.interrupt();
        } else if signal != libc::SIGALRM && earlier != 0 && !IS_EXITING.load(Ordering::Relaxed) {
            // The first signal has not got through, as when output is stuck in a full pipe.
            basicc_host::display::restore_terminal();
            libc::_exit(128 + signal);
        }
        let soon = libc::timeval { tv_sec: 0, tv_usec: 1000 };
        let timer = libc::itimerval { it_interval: std::mem::zeroed(), it_value: soon };
        libc::setitimer(libc::ITIMER_REAL, &timer, ptr::null_mut());
    }
}

/// None outside compiled code. Inside it, the BASIC line, if the code has one of its own.
unsafe fn line_at(address: usize) -> Option<Option<u32>> {
    // SAFETY: `install` stored the image before it set the handler, and the compiler wrote each table with its length.
    let (offset, lines) = unsafe {
        let image = &*IMAGE.load(Ordering::Relaxed);
        let functions = std::slice::from_raw_parts(image.code, image.code_count);
        let code = functions.iter().find(|code| (code.start..code.start + code.length).contains(&address))?;
        (address - code.start, std::slice::from_raw_parts(code.lines, code.line_count))
    };
    Some(lines.iter().rfind(|line| line.offset as usize <= offset).map(|line| line.line))
}

fn program_counter(context: &libc::ucontext_t) -> usize {
    cfg_select! {
        target_arch = "x86_64" => context.uc_mcontext.gregs[libc::REG_RIP as usize] as usize,
        target_arch = "aarch64" => context.uc_mcontext.pc as usize,
        target_arch = "riscv64" => context.uc_mcontext.__gregs[0] as usize,
        target_arch = "s390x" => context.uc_mcontext.psw.addr as usize,
    }
}
