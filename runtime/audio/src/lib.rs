//! The host's side of sound.
//!
//! A machine's sound hardware is a [`Source`]. A [`Player`] keeps it in step with the program's clock, and sends its
//! samples to the sound card, to a WAV file, or nowhere. The player never makes the caller wait for a note: the pace
//! comes from the caller's clock, so it is the same with and without a device.

mod alsa;
mod background;
mod player;
mod wav;

use std::path::PathBuf;
use std::time::Duration;

pub use player::Player;
pub use wav::WavError;

/// Samples a second. A sixtieth and a fiftieth of a second are both whole numbers of samples.
pub const SAMPLE_RATE: u32 = 44_100;

/// Something that makes sound as time passes.
pub trait Source: Send + 'static {
    /// Lets one sample's time pass for each element, and stores what is heard.
    fn render(&mut self, samples: &mut [i16]);

    /// Lets time pass unheard. What a program can read of the source must end up as after [`Self::render`].
    fn skip(&mut self, samples: u64);
}

/// Where the sound goes. The default is nowhere.
#[derive(Clone, Debug, Default)]
pub struct Outputs {
    /// The name of an ALSA device. It plays in real time, so there is none under a virtual clock.
    pub device: Option<String>,
    pub wav: Option<PathBuf>,
}

impl Outputs {
    /// For the real clock: the default sound card, and the file that `BASICC_WAV` names.
    pub fn real_time() -> Self {
        Self { device: Some("default".to_owned()), ..Self::virtual_time() }
    }

    /// For the virtual clock: only the file that `BASICC_WAV` names.
    pub fn virtual_time() -> Self {
        Self { device: None, wav: std::env::var_os("BASICC_WAV").filter(|path| !path.is_empty()).map(PathBuf::from) }
    }
}

const NANOS_PER_SECOND: u128 = 1_000_000_000;

/// The number of whole samples in `time`.
pub fn samples_in(time: Duration) -> u64 {
    u64::try_from(time.as_nanos() * u128::from(SAMPLE_RATE) / NANOS_PER_SECOND).unwrap_or(u64::MAX)
}

/// The shortest time that holds `samples`.
pub fn time_of(samples: u64) -> Duration {
    let rate = u64::from(SAMPLE_RATE);
    let nanos = (u128::from(samples % rate) * NANOS_PER_SECOND).div_ceil(u128::from(rate));
    Duration::new(samples / rate, nanos as u32)
}
