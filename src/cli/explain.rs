//! `mpn explain`

use std::io::Write;

use super::failure::{Failure, Outcome};
use crate::base::diagnostic::{Code, did_you_mean, quoted};

const MANUAL: &str = include_str!("../../docs/diagnostics.md");

/// Print the manual's entry for an error or a warning
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  mpn explain deadlock\n  mpn explain")]
pub struct Arguments {
    /// As in `error[deadlock]`; without one, all codes are listed
    code: Option<String>,
}

pub fn run(arguments: Arguments) -> Outcome {
    let mut out = anstream::stdout().lock();
    let Some(asked) = arguments.code else {
        for code in Code::ALL {
            let summary = entry(*code).trim().replace('\n', " ");
            let first_sentence = summary.split_inclusive(". ").next().unwrap_or_default().trim_end();
            writeln!(out, "{:<15}{first_sentence}", code.name())?;
        }
        return Ok(());
    };
    let Some(code) = Code::ALL.iter().find(|code| code.name().eq_ignore_ascii_case(&asked)) else {
        let names = Code::ALL.iter().map(|code| code.name());
        let hint = did_you_mean(&asked, names).unwrap_or("`mpn explain` lists them".to_owned());
        return Err(Failure::Usage(format!("there is no code {}; {hint}", quoted(&asked))));
    };
    let bold = anstyle::Style::new().bold();
    writeln!(out, "{bold}{}[{}]{bold:#}", code.severity().name(), code.name())?;
    let mut in_example = false;
    for line in entry(*code).trim_end().lines() {
        if line.starts_with("```") {
            in_example = !in_example;
        } else {
            writeln!(out, "{}{line}", if in_example { "    " } else { "" })?;
        }
    }
    Ok(())
}

fn entry(code: Code) -> &'static str {
    let (_, rest) = MANUAL.split_once(&format!("\n### {}\n", code.name())).unwrap_or_default();
    rest.split("\n##").next().unwrap_or_default()
}
