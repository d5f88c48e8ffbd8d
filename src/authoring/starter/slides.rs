//! A folder's media as a slide show.

use std::collections::HashMap;
use std::io;
use std::path::Path;

use unicode_normalization::UnicodeNormalization;

use super::route::value_naming;
use crate::authoring::litter::is_litter;
use crate::base::output::extension;
use crate::media::{self, Kind, Subtitles};
use crate::show::in_parallel;

pub struct Slides {
    /// The lines under `play`.
    pub steps: String,
    pub count: usize,
    /// The name of each file that is not used, and why.
    pub left_out: Vec<(String, String)>,
}

struct Medium {
    name: String,
    /// As the scenario names it.
    value: String,
    /// `None` for subtitles.
    kind: Option<Kind>,
}

/// Of the files directly in `folder`, for a scenario in `home`. Both have their links resolved.
pub fn slides(folder: &Path, home: &Path) -> io::Result<Slides> {
    let mut paths = folder.read_dir()?.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>()?;
    paths.retain(|path| !path.file_name().is_some_and(is_litter));
    paths.sort();
    let left_out = paths.iter().filter_map(|path| out_of_reach(path)).collect();
    paths.retain(|path| !name(path).starts_with('.') && !path.is_dir());
    let mut slides = Slides { steps: String::new(), count: 0, left_out };
    let mut by_stem: HashMap<String, Vec<Medium>> = HashMap::new();
    for (path, medium) in paths.iter().zip(in_parallel(&paths, |path| Medium::of(path, home))) {
        let stem = path.file_stem().unwrap_or_default().to_string_lossy().to_lowercase().nfc().collect();
        match medium {
            Ok(medium) => by_stem.entry(stem).or_default().push(medium),
            Err(_) if matches!(&*extension(path), "yaml" | "yml" | "json") => {}
            Err(reason) => slides.left_out.push((name(path), reason)),
        }
    }
    let mut groups: Vec<_> = by_stem.into_iter().collect();
    groups.sort_by(|(a, _), (b, _)| alphanumeric_sort::compare_str(a, b));
    groups.into_iter().for_each(|(_, media)| slides.add(media));
    Ok(slides)
}

impl Slides {
    /// Of files that share a name, the first picture goes with the first sound, and the rest follow.
    fn add(&mut self, mut media: Vec<Medium>) {
        let mut take = |kinds: &[Option<Kind>]| {
            let index = media.iter().position(|medium| kinds.contains(&medium.kind))?;
            Some(media.remove(index))
        };
        let (mut subtitles, picture) = (take(&[None]), take(&[Some(Kind::Image)]));
        let narration = take(&[Some(Kind::Audio), Some(Kind::Midi)]);
        if let (Some(picture), Some(narration)) = (&picture, &narration) {
            self.steps += "  - together:\n";
            self.step("      ", picture, None);
            self.step("      ", narration, subtitles.take().map(|file| format!("subtitles: {}", file.value)));
            self.count += 1;
        } else {
            media.splice(0..0, picture.or(narration));
        }
        let (alone, unused): (Vec<_>, Vec<_>) = media.into_iter().partition(|medium| medium.kind.is_some());
        for medium in alone {
            let key = match medium.kind {
                Some(Kind::Image) => Some("for: 5s".to_owned()),
                _ => subtitles.take().map(|file| format!("subtitles: {}", file.value)),
            };
            self.step("  ", &medium, key);
            self.count += 1;
        }
        let reason = || "to use these subtitles, give them the very name of one sound or video".to_owned();
        self.left_out.extend(subtitles.into_iter().chain(unused).map(|file| (file.name, reason())));
    }

    fn step(&mut self, indent: &str, medium: &Medium, second_line: Option<String>) {
        let key = match medium.kind {
            Some(Kind::Image) => "image",
            Some(Kind::Video) => "video",
            Some(Kind::Midi) => "midi",
            _ => "audio",
        };
        self.steps += &format!("{indent}- {key}: {}\n", medium.value);
        self.steps.extend(second_line.map(|line| format!("{indent}  {line}\n")));
    }
}

impl Medium {
    fn of(path: &Path, home: &Path) -> Result<Medium, String> {
        let kind = if matches!(&*extension(path), "srt" | "vtt") {
            Subtitles::load(path).map_err(|error| error.to_string())?;
            None
        } else {
            let kind =
                media::identify(path).ok_or("it is not a picture, sound or video that mpn can play")?;
            media::probe(path, kind).map_err(|error| error.to_string())?;
            Some(kind)
        };
        Ok(Medium { name: name(path), value: value_naming(path, home)?, kind })
    }
}

/// The name of a folder, or of a file that only has a placeholder here, and why it is not used.
fn out_of_reach(path: &Path) -> Option<(String, String)> {
    let name = name(path);
    let (name, reason) = match name.strip_prefix('.') {
        Some(hidden) => (hidden.strip_suffix(".icloud")?, "it has not been downloaded from iCloud"),
        None if path.is_dir() => (&*name, "it is a folder, and only the files beside it are taken"),
        None => return None,
    };
    Some((name.to_owned(), reason.to_owned()))
}

fn name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}
