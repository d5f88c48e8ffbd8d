//! `mpn open`, which is also what a desktop starts.

use std::io::{self, BufRead, BufReader, Read};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use super::failure::{Failure, Outcome};
use crate::player::{self, Played};
use crate::system::progress::Activity;

/// A show may warn for months, and nobody reads more than this.
const LONGEST_REPORT: u64 = 256 << 10;

/// Open a window that plays what is dropped on it, and shows the errors
#[derive(clap::Args, Default)]
#[command(after_help = "Examples:\n  mpn open\n  mpn open deck.pdf")]
pub struct Arguments {
    /// A scenario, a PDF, a PowerPoint file, a Markdown deck, a folder of media, or a packed show, to play at once
    file: Option<PathBuf>,
}

pub fn run(arguments: Arguments) -> Outcome {
    player::launcher(arguments.file, play).map_err(|error| Failure::Usage(error.0))
}

/// A process can play in a window only once, so each show has one of its own.
fn play(path: &Path, has_presenter: bool, on_progress: &dyn Fn(Option<String>)) -> Played {
    try_to_play(path, has_presenter, on_progress).unwrap_or_else(|error| Played {
        has_failed: true,
        report: format!("error: cannot start the player: {error}"),
    })
}

fn try_to_play(path: &Path, has_presenter: bool, on_progress: &dyn Fn(Option<String>)) -> io::Result<Played> {
    let mut command = Command::new(std::env::current_exe()?);
    command.arg("play").args(has_presenter.then_some("--presenter")).arg("--");
    command.env("NO_COLOR", "1").stdin(Stdio::null()).stdout(Stdio::null());
    // A dropped path is whole, and would make each line of the report long.
    match (path.parent().filter(|folder| folder.is_dir()), path.file_name()) {
        (Some(folder), Some(name)) => command.current_dir(folder).arg(name),
        _ => command.arg(path),
    };
    #[cfg(windows)]
    {
        const CREATE_NO_WINDOW: u32 = 0x0800_0000;
        std::os::windows::process::CommandExt::creation_flags(&mut command, CREATE_NO_WINDOW);
    }
    let mut child = command.stderr(Stdio::piped()).spawn()?;
    let (mut report, mut stream) = (String::new(), BufReader::new(child.stderr.take().expect("it is piped")));
    for line in stream.by_ref().take(LONGEST_REPORT).split(b'\n') {
        let line = String::from_utf8_lossy(&line?).into_owned();
        match Activity::goes_on_after(&line) {
            Some(goes_on) => on_progress(goes_on.then_some(line)),
            None => report.extend([&line, "\n"]),
        }
    }
    io::copy(&mut stream, &mut io::sink())?;
    let status = child.wait()?;
    if !status.success() && !report.lines().any(|line| line.starts_with("error")) {
        report.insert_str(0, &format!("error: the player was stopped ({status})\n\n"));
    }
    Ok(Played { has_failed: !status.success(), report })
}

/// A desktop gives its programs a display, and no terminal.
pub fn is_started_by_a_desktop() -> bool {
    player::has_a_display() && lacks_a_terminal()
}

#[cfg(unix)]
fn lacks_a_terminal() -> bool {
    use std::io::IsTerminal;
    !io::stdin().is_terminal() && !io::stderr().is_terminal()
}

/// Explorer makes a console for the program alone. That is closed, since nothing would be printed in it.
#[cfg(windows)]
fn lacks_a_terminal() -> bool {
    use windows_sys::Win32::System::Console::{FreeConsole, GetConsoleProcessList};
    let mut processes = [0; 2];
    // SAFETY: The list has room for as many ids as the call is told of.
    let is_alone = unsafe { GetConsoleProcessList(processes.as_mut_ptr(), 2) } == 1;
    if is_alone {
        // SAFETY: The call takes nothing, and nothing has used the console yet.
        unsafe { FreeConsole() };
    }
    is_alone
}
