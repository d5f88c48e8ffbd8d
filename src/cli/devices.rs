//! `mpn devices`

use std::io::Write;

use super::failure::Outcome;
use crate::base::terminal::{printable, warn};
use crate::player;

/// List the sound devices, for `mpn play --audio-device`
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  mpn devices\n  mpn play show.yaml --audio-device hdmi:CARD=PCH,DEV=0")]
pub struct Arguments {}

pub fn run(_: Arguments) -> Outcome {
    let devices = player::devices();
    if devices.is_empty() {
        warn("there is no sound device");
    }
    let width = devices.iter().map(|device| device.name.chars().count()).max().unwrap_or(0);
    for device in devices {
        let (name, description) = (printable(&device.name), printable(&device.description));
        writeln!(anstream::stdout(), "{name:width$}  {description}")?;
    }
    Ok(())
}
