//! Plays in real time with no window, printing each cue.

use std::io::Write;
use std::sync::Arc;
use std::sync::mpsc::sync_channel;
use std::time::{Duration, Instant};

use super::session::Session;
use super::{Options, Stats, Unplayable};
use crate::base::terminal::printable;
use crate::show::Show;

/// Pictures are still decoded, small, so that a damaged file is reported as it would be in a window.
const CANVAS: [u32; 2] = [320, 180];

pub fn play(show: Arc<Show>, options: Options) -> Result<Stats, Unplayable> {
    let (bell, rings) = sync_channel(1);
    let waker = Arc::new(move || {
        let _ = bell.try_send(());
    });
    let mut session = Session::new(show, options, CANVAS, waker)?;
    loop {
        let mut lines = String::new();
        for cue in session.tick(Instant::now()) {
            let (script, step) = (&session.transport.show.script, cue.playing.step);
            let (start, kind) = (cue.playing.start.as_secs(), script.steps[step].body.kind());
            lines += &format!("{start:9.3}  {kind:5}  {}\n", printable(&script.label(step)));
        }
        // With nobody to read the cues there is no show.
        session.has_quit |= !lines.is_empty() && std::io::stdout().write_all(lines.as_bytes()).is_err();
        if (session.projection.is_current || !session.is_seeking) && session.shown(Instant::now()) {
            continue;
        }
        if session.is_over() {
            return Ok(session.finish());
        }
        let now = Instant::now();
        let _ = rings.recv_timeout(
            session.sleep_until(now, None).map_or(Duration::MAX, |time| time.saturating_duration_since(now)),
        );
    }
}
