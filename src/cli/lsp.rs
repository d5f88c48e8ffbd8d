//! `mpn lsp`

use super::failure::{Failure, Outcome};

/// Serve an editor as a language server, on standard input and output
///
/// It checks scenarios and decks as they are typed, completes them, and opens the preview. The editor starts it.
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  mpn lsp")]
pub struct Arguments {
    /// Some editors always pass this, and it changes nothing
    #[arg(long, hide = true)]
    stdio: bool,
}

pub fn run(_: Arguments) -> Outcome {
    if crate::lsp::serve() { Ok(()) } else { Err(Failure::Reported) }
}
