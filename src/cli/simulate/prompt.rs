//! The token game at a prompt. Delays play no part in it.

use std::io::{BufRead, IsTerminal, Read, Write};

use super::fire;
use crate::base::terminal::printable;
use crate::cli::analyze::input::find_transition;
use crate::cli::failure::{Failure, Outcome};
use crate::workbench::net::{Net, quoted};

const HELP: &str = "Type a transition's name or number, or undo, reset or quit.";
const MAX_LINE: u64 = 1 << 16;

pub fn play(net: &Net) -> Outcome {
    let mut out = anstream::stdout();
    let (mut marking, mut history) = (net.initial_marking(), Vec::new());
    writeln!(out, "{HELP}")?;
    loop {
        let enabled: Vec<usize> = net.enabled(&marking).collect();
        let offer = |(n, &index): (usize, &usize)| format!("{n}) {}", quoted(&net.transitions[index].name));
        let offers = Vec::from_iter((1..).zip(&enabled).map(offer)).join("  ");
        let offers = if enabled.is_empty() { "none: deadlock" } else { &offers };
        write!(out, "\nmarking  {}\nenabled  {}\n> ", printable(&net.describe(&marking)), printable(offers))?;
        out.flush()?;
        let Some(typed) = read_line()? else { return Ok(writeln!(out)?) };
        if !std::io::stdin().is_terminal() {
            writeln!(out, "{}", printable(&typed))?;
        }
        let by_number = || enabled.get(typed.parse::<usize>().ok()?.checked_sub(1)?).copied();
        match (find_transition(net, &typed).or_else(|unknown| by_number().ok_or(unknown)), typed.as_str()) {
            (Ok(transition), _) => match fire(net, &marking, transition) {
                Ok(next) => history.push(std::mem::replace(&mut marking, next)),
                Err(reason) => writeln!(out, "{}", printable(&reason))?,
            },
            (_, "undo" | "u") => marking = history.pop().unwrap_or(marking),
            (_, "reset" | "r") => history.push(std::mem::replace(&mut marking, net.initial_marking())),
            (_, "quit" | "q") => return Ok(()),
            (_, "" | "help" | "?") => writeln!(out, "{HELP}")?,
            (Err(unknown), _) => writeln!(out, "{}", printable(&unknown))?,
        }
    }
}

/// None at the end of the input.
fn read_line() -> Result<Option<String>, Failure> {
    let mut line = Vec::new();
    let length = std::io::stdin().lock().take(MAX_LINE).read_until(b'\n', &mut line);
    let length = length.map_err(|error| Failure::Usage(format!("cannot read the input: {error}")))?;
    Ok((length > 0).then(|| String::from_utf8_lossy(&line).trim().to_owned()))
}
