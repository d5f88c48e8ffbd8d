//! The net that a command works on: read from a file, then changed by flags.

use std::io::Read;
use std::path::{Path, PathBuf};

use crate::base::diagnostic::did_you_mean;
use crate::base::encoding::decode;
use crate::cli::failure::Failure;
use crate::cli::scenario;
use crate::show::SCENARIO_IN_FOLDER;
use crate::workbench::format::{parse_count, pnml, tina};
use crate::workbench::from_show::from_show;
use crate::workbench::net::{Net, Tokens};

const MAX_MEGABYTES: u64 = 256;

#[derive(clap::Args)]
pub struct NetInput {
    /// A scenario, a PNML file or a Tina .net file
    pub file: PathBuf,
    /// Start from another marking: `p1=3,p5=1` changes those places, and `1,0,1,0` gives them all
    #[arg(long, value_name = "TOKENS", value_delimiter = ',', help_heading = "Changing the net")]
    marking: Vec<String>,
    /// Leave these transitions out
    #[arg(long, value_name = "T,...", value_delimiter = ',', help_heading = "Changing the net")]
    without: Vec<String>,
    /// Give a transition a delay: fixed `t1=5`, an interval `t1=2,4` or fuzzy `t1=10,20,30,60`
    #[arg(long, value_name = "T=TIMES", help_heading = "Changing the net")]
    delay: Vec<String>,
    #[command(flatten)]
    circumstances: scenario::Circumstances,
}

impl NetInput {
    /// The net, and every file that it was made from.
    pub fn load(&self, json: bool) -> Result<(Net, Vec<PathBuf>), Failure> {
        let (mut net, inputs) = match read(&self.file)? {
            Some(_) if !self.circumstances.set.is_empty() => {
                return Err(Failure::Usage(
                    "--set: only a scenario has settings, and this is a net".to_owned(),
                ));
            }
            Some(net) => (net, vec![self.file.clone()]),
            None => {
                let checked = scenario::checked(&self.file, Default::default(), &self.circumstances, json)?
                    .tell_the_entry();
                (from_show(&checked.show, &checked.show.title()), checked.loaded.inputs())
            }
        };
        self.change(&mut net).map_err(Failure::Usage)?;
        Ok((net, inputs))
    }

    fn change(&self, net: &mut Net) -> Result<(), String> {
        let is_count = |item: &String| !item.contains('=');
        if !self.marking.is_empty() && self.marking.iter().all(is_count) {
            if self.marking.len() != net.places.len() {
                let (places, given) = (net.places.len(), self.marking.len());
                return Err(format!(
                    "--marking takes PLACE=TOKENS, or a count for all {places} places, not {given}"
                ));
            }
            for (place, count) in net.places.iter_mut().zip(&self.marking) {
                place.tokens = parse_count(count.trim())?;
            }
        } else {
            for item in &self.marking {
                let (place, tokens) = place_and_tokens(net, item)?;
                net.places[place].tokens = tokens;
            }
        }
        for item in &self.delay {
            let (name, times) = assignment(item)?;
            let transition = find_transition(net, name)?;
            net.transitions[transition].delay = Some(times.parse()?);
        }
        for name in &self.without {
            net.transitions.remove(find_transition(net, name)?);
        }
        Ok(())
    }
}

/// Decides what the file is by its content. `None` is a scenario, or the folder of one.
fn read(path: &Path) -> Result<Option<Net>, Failure> {
    if path.join(SCENARIO_IN_FOLDER).is_file() {
        return Ok(None);
    }
    let file = path.display();
    let text = read_text(path).map_err(|error| Failure::Input(format!("cannot read {file}: {error}")))?;
    let first_line = text.lines().map(str::trim).find(|line| !line.is_empty() && !line.starts_with('#'));
    let first_word = first_line.and_then(|line| line.split_whitespace().next()).unwrap_or_default();
    let net = if first_word.starts_with('<') {
        pnml::read(&text)
    } else if first_word.contains(':') || first_word.starts_with(['-', '{', '%', '"', '\'']) {
        return Ok(None);
    } else {
        tina::read(&text)
    };
    let mut net = net.map_err(|fault| Failure::Input(format!("{file}:{}: {}", fault.line, fault.message)))?;
    if net.name.is_empty() {
        net.name = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
    }
    Ok(Some(net))
}

fn read_text(path: &Path) -> std::io::Result<String> {
    let mut bytes = Vec::new();
    std::fs::File::open(path)?.take((MAX_MEGABYTES << 20) + 1).read_to_end(&mut bytes)?;
    if bytes.len() as u64 > MAX_MEGABYTES << 20 {
        return Err(std::io::Error::other(format!("it is larger than {MAX_MEGABYTES} MB")));
    }
    let decoded = decode(&bytes);
    // What XML says of its own encoding beats a guess.
    Ok(match decoded.guessed.and_then(|_| pnml::declared_encoding(&decoded.text)) {
        Some(encoding) if encoding.output_encoding() != encoding_rs::UTF_8 => {
            decode(encoding.decode(&bytes).0.as_bytes()).text
        }
        _ => decoded.text,
    })
}

pub fn assignment(item: &str) -> Result<(&str, &str), String> {
    let (name, value) =
        item.rsplit_once('=').ok_or_else(|| format!("expected NAME=VALUE, found `{item}`"))?;
    Ok((name, value.trim()))
}

pub fn place_and_tokens(net: &Net, item: &str) -> Result<(usize, Tokens), String> {
    let (name, count) = assignment(item)?;
    Ok((find_place(net, name)?, parse_count(count)?))
}

pub fn find_place(net: &Net, name: &str) -> Result<usize, String> {
    find("place", net.places.iter().map(|place| place.name.as_str()), name)
}

pub fn find_transition(net: &Net, name: &str) -> Result<usize, String> {
    find("transition", net.transitions.iter().map(|transition| transition.name.as_str()), name)
}

/// A name may be in braces, as reports print those with spaces.
fn find<'a>(kind: &str, names: impl Iterator<Item = &'a str> + Clone, typed: &str) -> Result<usize, String> {
    let typed = typed.trim();
    let bare = typed.strip_prefix('{').and_then(|rest| rest.strip_suffix('}')).unwrap_or(typed);
    let position = |wanted| names.clone().position(|name| name == wanted);
    position(typed).or_else(|| position(bare)).ok_or_else(|| match did_you_mean(bare, names.clone()) {
        Some(hint) => format!("there is no {kind} `{bare}`; {hint}"),
        None => format!("there is no {kind} `{bare}`"),
    })
}
