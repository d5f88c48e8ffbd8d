//! `mpn schema`

use std::io::Write;

use super::failure::Outcome;
use crate::language::schema;

/// Print the JSON Schema of a scenario, for completion in editors
///
/// An editor with the YAML language server finds it through this first line, which `mpn new` writes:
///
/// `# yaml-language-server: $schema=./mpn.schema.json`
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  mpn schema > mpn.schema.json")]
pub struct Arguments {}

pub fn run(_: Arguments) -> Outcome {
    Ok(std::io::stdout().write_all(schema::text().as_bytes())?)
}
