//! The recording of a run.

use std::fs::File;
use std::io::{self, BufWriter};
use std::path::{Path, PathBuf};

use crate::SAMPLE_RATE;

/// A WAV file counts its bytes in 32 bits, which is about 13 hours.
const MAX_SAMPLES: usize = (u32::MAX as usize - 1024) / 2;

#[derive(Debug, thiserror::Error)]
#[error("can't write the sound to {}: {cause}", path.display())]
pub struct WavError {
    path: PathBuf,
    cause: hound::Error,
}

pub(crate) struct Recording {
    path: PathBuf,
    writer: hound::WavWriter<BufWriter<File>>,
    /// The first failure ends the recording, and is reported when the run ends.
    outcome: hound::Result<()>,
}

impl Recording {
    pub(crate) fn create(path: &Path) -> Result<Self, WavError> {
        let sample_format = hound::SampleFormat::Int;
        let spec = hound::WavSpec { channels: 1, sample_rate: SAMPLE_RATE, bits_per_sample: 16, sample_format };
        match hound::WavWriter::create(path, spec) {
            Ok(writer) => Ok(Self { path: path.to_owned(), writer, outcome: Ok(()) }),
            Err(cause) => Err(WavError { path: path.to_owned(), cause }),
        }
    }

    pub(crate) fn is_running(&self) -> bool {
        self.outcome.is_ok()
    }

    pub(crate) fn add(&mut self, samples: &[i16]) {
        if !self.is_running() {
            return;
        }
        self.outcome = if self.writer.len() as usize + samples.len() > MAX_SAMPLES {
            Err(io::Error::from(io::ErrorKind::FileTooLarge).into())
        } else {
            samples.iter().try_for_each(|&sample| self.writer.write_sample(sample))
        };
    }

    pub(crate) fn finish(self) -> Result<(), WavError> {
        self.outcome.and(self.writer.finalize()).map_err(|cause| WavError { path: self.path, cause })
    }
}
