//! The command line: a file for each command, arguments in, text or JSON out.

mod analyze;
mod check;
mod completions;
mod devices;
mod explain;
mod failure;
mod forecast;
mod graph;
mod lsp;
mod man;
mod new;
mod open;
mod pack;
mod pairing;
mod play;
mod preview;
mod render;
mod report;
mod scenario;
mod schema;
mod simulate;
mod timeline;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

use self::failure::{Failure, Outcome};
use crate::base::terminal::printable;
use crate::system::console::{self, Spooler};
use crate::system::{output, panics};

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
    command: Verb,
}

#[derive(Subcommand)]
enum Verb {
    Play(Box<play::Arguments>),
    Preview(preview::Arguments),
    Open(open::Arguments),
    New(new::Arguments),
    Check(check::Arguments),
    Explain(explain::Arguments),
    Timeline(timeline::Arguments),
    Forecast(forecast::Arguments),
    Report(report::Arguments),
    Render(render::Arguments),
    Pack(pack::Arguments),
    Graph(graph::Arguments),
    Analyze(analyze::Arguments),
    Simulate(simulate::Arguments),
    Devices(devices::Arguments),
    Lsp(lsp::Arguments),
    Schema(schema::Arguments),
    Completions(completions::Arguments),
    Man(man::Arguments),
}

fn dispatch(command: Verb) -> Outcome {
    if !matches!(command, Verb::Play(_)) {
        exit_on_interruption();
    }
    match command {
        Verb::Play(arguments) => play::run(*arguments),
        Verb::Preview(arguments) => preview::run(arguments),
        Verb::Open(arguments) => open::run(arguments),
        Verb::Forecast(arguments) => forecast::run(arguments),
        Verb::Report(arguments) => report::run(arguments),
        Verb::New(arguments) => new::run(arguments),
        Verb::Check(arguments) => check::run(arguments),
        Verb::Explain(arguments) => explain::run(arguments),
        Verb::Timeline(arguments) => timeline::run(arguments),
        Verb::Render(arguments) => render::run(arguments),
        Verb::Pack(arguments) => pack::run(arguments),
        Verb::Graph(arguments) => graph::run(arguments),
        Verb::Analyze(arguments) => analyze::run(arguments),
        Verb::Simulate(arguments) => simulate::run(arguments),
        Verb::Devices(arguments) => devices::run(arguments),
        Verb::Lsp(arguments) => lsp::run(arguments),
        Verb::Schema(arguments) => schema::run(arguments),
        Verb::Completions(arguments) => completions::run(arguments),
        Verb::Man(arguments) => man::run(arguments),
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
    crate::system::progress::show_from_now_on();
    let is_opened = std::env::args_os().len() == 1 && open::is_started_by_a_desktop();
    let command = if is_opened { Verb::Open(open::Arguments::default()) } else { Cli::parse().command };
    // A player's last words must not hang it either.
    let _spooler = matches!(command, Verb::Play(_)).then(Spooler::start);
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
