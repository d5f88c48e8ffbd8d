//! The command line: a file for each command, arguments in, text or JSON out.

mod analyze;
mod check;
mod completions;
mod devices;
mod explain;
mod failure;
mod forecast;
mod graph;
mod man;
mod new;
mod open;
mod pack;
mod play;
mod progress;
mod render;
mod scenario;
mod schema;
mod simulate;
mod timeline;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

use self::failure::{Failure, Outcome};
use crate::base::terminal::printable;
use crate::system::console::{self, Spooler};
use crate::system::output;
use crate::system::panics;

const EXAMPLES: &str = "\
Examples:
  mpn new show.yaml
  mpn play show.yaml
  mpn render show.yaml -o show.mp4";

/// Plays multimedia scenarios, after proving that they reach their end
#[derive(Parser)]
#[command(name = "mpn", version, after_help = EXAMPLES)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Play(play::Arguments),
    Open(open::Arguments),
    New(new::Arguments),
    Check(check::Arguments),
    Explain(explain::Arguments),
    Timeline(timeline::Arguments),
    Forecast(forecast::Arguments),
    Render(render::Arguments),
    Pack(pack::Arguments),
    Graph(graph::Arguments),
    Analyze(analyze::Arguments),
    Simulate(simulate::Arguments),
    Devices(devices::Arguments),
    Schema(schema::Arguments),
    Completions(completions::Arguments),
    Man(man::Arguments),
}

fn dispatch(command: Command) -> Outcome {
    if !matches!(command, Command::Play(_)) {
        exit_on_interruption();
    }
    match command {
        Command::Play(arguments) => play::run(arguments),
        Command::Open(arguments) => open::run(arguments),
        Command::Forecast(arguments) => forecast::run(arguments),
        Command::New(arguments) => new::run(arguments),
        Command::Check(arguments) => check::run(arguments),
        Command::Explain(arguments) => explain::run(arguments),
        Command::Timeline(arguments) => timeline::run(arguments),
        Command::Render(arguments) => render::run(arguments),
        Command::Pack(arguments) => pack::run(arguments),
        Command::Graph(arguments) => graph::run(arguments),
        Command::Analyze(arguments) => analyze::run(arguments),
        Command::Simulate(arguments) => simulate::run(arguments),
        Command::Devices(arguments) => devices::run(arguments),
        Command::Schema(arguments) => schema::run(arguments),
        Command::Completions(arguments) => completions::run(arguments),
        Command::Man(arguments) => man::run(arguments),
    }
}

fn exit_on_interruption() {
    const INTERRUPTED: i32 = 130;
    // Without the handler the process still ends, and no draft replaces a good file.
    let _ = ctrlc::set_handler(|| {
        output::abandon_drafts();
        std::process::exit(INTERRUPTED);
    });
}

/// Runs the `mpn` command with this process's arguments.
pub fn run() -> ExitCode {
    panics::report_from_now_on();
    let is_opened = std::env::args_os().len() == 1 && open::is_started_by_a_desktop();
    let command = if is_opened { Command::Open(open::Arguments::default()) } else { Cli::parse().command };
    // A player's last words must not hang it either.
    let _spooler = matches!(command, Command::Play(_)).then(Spooler::start);
    let outcome = std::panic::catch_unwind(|| dispatch(command))
        .unwrap_or_else(|_| Err(Failure::Usage("mpn cannot go on after that fault".to_owned())));
    let Err(failure) = outcome else {
        return ExitCode::SUCCESS;
    };
    if let Failure::Input(message) | Failure::Usage(message) = &failure {
        let style = anstyle::AnsiColor::Red.on_default().bold();
        let lines: Vec<String> = message.lines().map(printable).collect();
        console::ERR.print(&format!("{style}error{style:#}: {}\n", lines.join("\n")));
    }
    ExitCode::from(failure.status())
}
