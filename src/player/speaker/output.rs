//! Where the sound goes, and how late it is heard there.

use std::time::Instant;

use rodio::cpal::traits::{DeviceTrait, HostTrait};
use rodio::cpal::{self, Device};

use crate::base::time::Time;

#[derive(Clone, Default)]
pub struct SoundOutput {
    /// The system's default, unless one is named.
    pub device: Option<String>,
    /// How much later than its picture the sound is sent. It is negative for a speaker that is slow by itself.
    pub delay: Time,
}

pub struct Listed {
    pub name: String,
    pub description: String,
    device: Device,
}

impl SoundOutput {
    pub fn is_connected(&self) -> bool {
        self.find().is_some()
    }

    pub(super) fn find(&self) -> Option<Device> {
        let Some(name) = &self.device else { return cpal::default_host().default_output_device() };
        let mut all = devices();
        let by_description = || all.iter().position(|listed| listed.description == *name);
        let index = all.iter().position(|listed| listed.name == *name).or_else(by_description)?;
        Some(all.swap_remove(index).device)
    }

    /// When the picture is due that goes with a sample which leaves the device at `instant`.
    pub(super) fn picture_at(&self, instant: Instant) -> Instant {
        shifted(instant, Time::ZERO - self.delay)
    }

    pub(super) fn sample_at(&self, instant: Instant) -> Instant {
        shifted(instant, self.delay)
    }
}

fn shifted(instant: Instant, by: Time) -> Instant {
    let later = instant + by.to_duration();
    later.checked_sub((Time::ZERO - by).to_duration()).unwrap_or(later)
}

pub fn devices() -> Vec<Listed> {
    // ALSA would print its complaints; this thread's now go to a buffer that is thrown away.
    #[cfg(target_os = "linux")]
    let _complaints = alsa::Output::local_error_handler();
    let listed = |device: Device| {
        let (name, description) =
            (device.id().ok()?.id().to_owned(), device.description().ok()?.name().to_owned());
        Some(Listed { name, description, device })
    };
    cpal::default_host().output_devices().into_iter().flatten().filter_map(listed).collect()
}
