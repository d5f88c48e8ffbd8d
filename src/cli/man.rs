//! `mpn man`

use std::io::{self, Write};

use clap::{Command, CommandFactory};
use clap_mangen::Man;
use clap_mangen::roff::{Roff, roman};

use super::Cli;
use super::failure::Outcome;

const EXIT_STATUS: [(&str, &str); 3] = [
    ("0", "Success."),
    ("1", "The scenario or its media are at fault."),
    ("2", "Wrong usage, or the machine is at fault."),
];

/// Print the manual page, with every command
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  mpn man | man -l -\n  mpn man > ~/.local/share/man/man1/mpn.1")]
pub struct Arguments {}

pub fn run(_: Arguments) -> Outcome {
    let mut mpn = Cli::command().disable_help_subcommand(true);
    mpn.build();
    let (man, mut page) = (Man::new(mpn.clone()), Vec::new());
    man.render_title(&mut page)?;
    man.render_name_section(&mut page)?;
    man.render_synopsis_section(&mut page)?;
    man.render_options_section(&mut page)?;
    examples(&mpn).to_writer(&mut page)?;
    writeln!(page, ".SH COMMANDS")?;
    for command in mpn.get_subcommands() {
        write_command(&mut page, command)?;
    }
    let mut status = Roff::new();
    status.control("SH", ["EXIT STATUS"]);
    for (number, meaning) in EXIT_STATUS {
        status.control("TP", []).text([roman(number)]).text([roman(meaning)]);
    }
    status.to_writer(&mut page)?;
    Ok(io::stdout().write_all(&page)?)
}

/// The sections of the command's own page, as paragraphs under one heading.
fn write_command(page: &mut Vec<u8>, command: &Command) -> io::Result<()> {
    let (man, mut sections) = (Man::new(command.clone()), Vec::new());
    man.render_synopsis_section(&mut sections)?;
    man.render_description_section(&mut sections)?;
    man.render_options_section(&mut sections)?;
    writeln!(page, ".SS \"mpn {}\"", command.get_name())?;
    for line in String::from_utf8_lossy(&sections).lines() {
        writeln!(page, "{}", if line.starts_with(".SH") { ".PP" } else { line })?;
    }
    examples(command).to_writer(page)
}

fn examples(command: &Command) -> Roff {
    let mut roff = Roff::new();
    roff.control("PP", []).control("nf", []);
    for line in command.get_after_help().map(ToString::to_string).unwrap_or_default().lines() {
        roff.text([roman(line)]);
    }
    roff.control("fi", []);
    roff
}
