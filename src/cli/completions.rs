//! `mpn completions`

use std::io::Write;

use clap::CommandFactory;
use clap_complete::Shell;

use super::Cli;
use super::failure::Outcome;

const EXAMPLES: &str = "\
Examples:
  mpn completions bash > ~/.local/share/bash-completion/completions/mpn
  mpn completions zsh > ~/.zfunc/_mpn
  mpn completions fish > ~/.config/fish/completions/mpn.fish";

/// Print a script that completes mpn's commands in a shell
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// The shell to write it for
    shell: Shell,
}

pub fn run(arguments: Arguments) -> Outcome {
    // The generator would panic on a closed pipe.
    let mut script = Vec::new();
    clap_complete::generate(arguments.shell, &mut Cli::command(), "mpn", &mut script);
    Ok(std::io::stdout().write_all(&script)?)
}
