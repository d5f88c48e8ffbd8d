//! The command line: a file for each command, arguments in, text or JSON out.

mod failure;

use std::io::Write;
use std::process::ExitCode;

use clap::{Parser, Subcommand};

use self::failure::{Failure, Outcome};
use crate::terminal::printable;

/// Plays multimedia scenarios, after proving that they reach their end
#[derive(Parser)]
#[command(name = "mpn", version)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {}

fn dispatch(command: Command) -> Outcome {
    match command {}
}

/// Runs the `mpn` command with this process's arguments.
pub fn run() -> ExitCode {
    let Err(failure) = dispatch(Cli::parse().command) else {
        return ExitCode::SUCCESS;
    };
    if let Failure::Input(message) | Failure::Usage(message) = &failure {
        let style = anstyle::AnsiColor::Red.on_default().bold();
        let lines: Vec<String> = message.lines().map(printable).collect();
        let _ = writeln!(anstream::stderr(), "{style}error{style:#}: {}", lines.join("\n"));
    }
    ExitCode::from(failure.status())
}
