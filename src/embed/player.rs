//! Playing in real time, and commanding the player from other threads.

use std::fmt;
use std::sync::mpsc::channel;
use std::time::Duration;

use super::Error;
use crate::base::keyboard;
use crate::player::{self, Core, Inbox, KeyPress, Options, Outbox, PlayMode, Stroke};
use crate::show::Lineup;

/// How to play. Start from [`PlayOptions::default`], which opens a window and plays once.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct PlayOptions {
    /// Open no window. [`Scenario::play`](super::Scenario::play) then prints each cue to standard output instead.
    pub headless: bool,
    /// Fill the screen.
    pub fullscreen: bool,
    /// Start again at the end, until the viewer quits.
    pub looping: bool,
    /// Where to start.
    pub start: Duration,
}

/// A scenario that is about to be played.
pub struct Player {
    lineup: Lineup,
    options: PlayOptions,
    inbox: Inbox,
    remote: Remote,
}

/// Commands a [`Player`] from any thread.
#[derive(Clone)]
pub struct Remote(Outbox);

/// What a [`Remote`] can ask for.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Command {
    /// Stops the clock.
    Pause,
    /// Starts the clock again.
    Resume,
    /// Ends a wait for the viewer, or else goes on to the next scene. It does not pass a question.
    Next,
    /// Goes back by a scene, or by a bullet.
    Previous,
    /// Goes to this time, or to the end if it lies past that. Waits count for as long as they really took, so a
    /// scene may not start when the plan has it start.
    Seek(Duration),
    /// Goes to one of the [scenes](super::Scenario::scenes), counting from 0. It does nothing if there is none.
    GoToScene(usize),
    /// Presses a key, as a viewer would to answer a question.
    Key(char),
    /// Presses the button that has this label. It does nothing if there is none on the stage.
    Button(String),
    /// Ends the show.
    Quit,
}

/// Where a player has got to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Status {
    /// The time since the start of the lap.
    pub position: Duration,
    /// The scene that is playing, counting from 0.
    pub scene: usize,
    /// Whether the clock is stopped.
    pub is_paused: bool,
}

impl PlayOptions {
    fn for_the_player(&self) -> Options {
        let PlayOptions { headless, fullscreen, looping, start } = *self;
        let mode = PlayMode { fullscreen, looping, start: start.into(), ..Default::default() };
        Options { mode, headless, ..Default::default() }
    }
}

pub(super) fn play_alone(lineup: Lineup, options: &PlayOptions) -> Result<(), Error> {
    play(lineup, Options { prints_cues: true, ..options.for_the_player() })
}

fn play(lineup: Lineup, options: Options) -> Result<(), Error> {
    player::play(lineup, options).map(drop).map_err(|error| Error::Machine(error.0))
}

impl Player {
    pub(super) fn new(lineup: Lineup, options: &PlayOptions) -> Player {
        let (outbox, inbox) = player::mailbox();
        Player { lineup, options: options.clone(), inbox, remote: Remote(outbox) }
    }

    /// There may be any number of these.
    pub fn remote(&self) -> Remote {
        self.remote.clone()
    }

    /// Plays until the end, or until the viewer or a remote quits. A talk stays on its last picture until then.
    ///
    /// With a window, call it from the main thread, and only once in a process.
    pub fn run(self) -> Result<(), Error> {
        play(self.lineup, Options { inbox: Some(self.inbox), ..self.options.for_the_player() })
    }
}

impl Remote {
    /// Returns at once. Commands are carried out in order, as soon as the player runs, and not after it has ended.
    pub fn send(&self, command: Command) {
        self.0.send(move |core| command.carry_out(core));
    }

    /// Waits until the commands sent so far have been carried out. It gives nothing once the player has ended.
    ///
    /// A player answers only while it runs, so do not ask from the thread that is yet to run it.
    pub fn status(&self) -> Option<Status> {
        let (answer, answered) = channel();
        self.0.send(move |core| {
            let playhead = core.playhead();
            let (position, is_paused) = (playhead.now().to_duration(), playhead.motion().is_paused);
            let _ = answer.send(Status { position, scene: core.scene(), is_paused });
        });
        answered.recv().ok()
    }
}

impl Command {
    fn carry_out(self, core: &mut Core) {
        match self {
            Command::Pause => core.handle_command(player::Command::Pause(true)),
            Command::Resume => core.handle_command(player::Command::Pause(false)),
            Command::Next => core.handle_command(player::Command::Next),
            Command::Previous => core.handle_command(player::Command::Previous),
            Command::Seek(time) => core.handle_command(player::Command::SeekTo(time.into())),
            Command::GoToScene(index) => core.handle_command(player::Command::Scene(index)),
            Command::Key(key) => {
                if let Some(name) = keyboard::canonical(&key.to_string()) {
                    core.handle_key(&KeyPress::plain(&name, Stroke::Remote));
                }
            }
            Command::Button(label) => core.handle_label(&label),
            Command::Quit => core.handle_command(player::Command::Quit),
        }
    }
}

impl fmt::Debug for Player {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.debug_struct("Player").field("options", &self.options).finish_non_exhaustive()
    }
}

impl fmt::Debug for Remote {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.debug_struct("Remote").finish_non_exhaustive()
    }
}
