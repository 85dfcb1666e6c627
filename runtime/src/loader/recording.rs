//! What a program prints while a build loads it. The build prints none of it, and the executable all of it.

use serde::{Deserialize, Serialize};

use crate::error::Result;
use crate::machine::Machine;
use crate::streams::{Device, StreamId};

const RECORDED: [StreamId; 2] = [StreamId::OUTPUT, StreamId::ERROR];

/// Text for standard output and for standard error.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct Recording([String; 2]);

impl Machine {
    pub(super) fn start_recording(&mut self) {
        for id in RECORDED {
            self.streams[id].device = Device::memory(Vec::new());
        }
    }

    /// How many bytes have been printed since the machine started.
    pub(super) fn printed_bytes(&self) -> u64 {
        RECORDED.iter().map(|&id| self.streams.position(id).bytes).sum()
    }

    /// Takes what has been recorded, and records on.
    pub(super) fn take_recording(&mut self) -> Result<Recording> {
        let mut recording = Recording::default();
        for (id, text) in RECORDED.into_iter().zip(&mut recording.0) {
            self.streams[id].flush()?;
            let device = std::mem::replace(&mut self.streams[id].device, Device::memory(Vec::new()));
            *text = String::from_utf8_lossy(&device.into_bytes()).into_owned();
        }
        Ok(recording)
    }

    pub(super) fn replay(&mut self, Recording([output, errors]): &Recording) -> Result<()> {
        if !output.is_empty() {
            self.streams.write_text(StreamId::OUTPUT, output)?;
        }
        if !errors.is_empty() {
            self.streams[StreamId::OUTPUT].flush()?;
            self.streams.write_text(StreamId::ERROR, errors)?;
        }
        Ok(())
    }
}
