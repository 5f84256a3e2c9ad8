//! The static library that compiled programs link against.
//!
//! It gathers the crates that export entry points. The linker keeps only those that a program calls.

use basicc_abi::Image;
use basicc_commodore as _;
use basicc_cpm as _;
use basicc_enterprise as _;
use basicc_files as _;
use basicc_ibm as _;

/// # Safety
/// Only a compiled program's `main` calls this, with its own image.
#[allow(unsafe_code, reason = "this is where compiled code enters the runtime")]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn basicc_start(image: &'static Image) -> ! {
    // SAFETY: as above.
    unsafe { basicc_core::boundary::start(image) }
}
