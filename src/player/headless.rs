//! Plays in real time with no window.

use std::sync::Arc;
use std::sync::mpsc::sync_channel;
use std::time::{Duration, Instant};

use super::core::{Command, Cue};
use super::session::Session;
use super::{Options, PlayResult, Unplayable};
use crate::base::terminal::printable;
use crate::show::Lineup;
use crate::system::console;

/// Pictures are still decoded, small, so that a damaged file is reported as it would be in a window.
const CANVAS: [u32; 2] = [320, 180];

pub fn play(lineup: Lineup, mut options: Options) -> Result<PlayResult, Unplayable> {
    let (bell, rings) = sync_channel(1);
    let waker = Arc::new(move || _ = bell.try_send(()));
    let has_a_remote = options.ipc.is_some()
        || options.osc.is_some()
        || options.fleet.is_some()
        || options.phone.is_some()
        || options.inbox.is_some();
    options.mode.is_unattended = !has_a_remote && options.watch.is_none();
    let prints_cues = options.prints_cues;
    let mut session = Session::new(lineup, options, CANVAS, waker)?;
    loop {
        let cues = session.tick(Instant::now());
        if prints_cues {
            console::OUT.print(&cues.iter().map(line).collect::<String>());
            // With nobody to read the cues there is no show.
            if console::OUT.is_closed() {
                session.core_now().handle_command(Command::Quit);
            }
        }
        if (session.is_picture_current() || !session.core().is_seeking()) && session.shown(Instant::now()) {
            continue;
        }
        if session.core().is_over() {
            return Ok(session.finish());
        }
        let now = Instant::now();
        let wake_at = session.sleep_until(now, None);
        let _ = rings.recv_timeout(wake_at.map_or(Duration::MAX, |time| time.saturating_duration_since(now)));
    }
}

fn line(cue: &Cue) -> String {
    let (script, step) = (&cue.show.script, cue.playing.step);
    let (start, kind) = (cue.playing.start.as_secs(), script.steps[step].body.kind());
    format!("{start:9.3}  {kind:5}  {}\n", printable(&cue.score.label(script, step)))
}
