//! A PowerPoint or Impress file as the text of a scenario, which is what plays and what `mpn new` writes.

use std::collections::{HashMap, HashSet};

use crate::base::terminal::shortened;
use crate::language::quoting::{markdown_text, yaml_text};
use crate::media::office::{Advance, Build, Clip, Deck, PAGES, Slide};

/// The lines of one step, without the dash before them.
type Lines = Vec<String>;

/// The lines that play a deck whose files are in the folder `media`.
pub fn presentation_steps(deck: &Deck, media: &str) -> String {
    let looping = if deck.loops { "loop: true\n" } else { "" };
    format!(
        "{looping}\n{}\n",
        group("play", Writer { media, ids: ids_of(&deck.slides) }.slides(&deck.slides)).join("\n")
    )
}

struct Writer<'a> {
    media: &'a str,
    /// The id of each slide, by its number.
    ids: HashMap<usize, String>,
}

/// A slide's title is its id, and so names its scene. One that is taken gets a count.
fn ids_of(slides: &[Slide]) -> HashMap<usize, String> {
    let (mut ids, mut taken) = (HashMap::new(), HashSet::new());
    for slide in slides {
        let title = shortened(&Vec::from_iter(slide.title.split_whitespace()).join(" "), 60);
        let title = if title.is_empty() { format!("Slide {}", slide.number) } else { title };
        let mut wanted = [title.clone()].into_iter().chain((2..).map(|count| format!("{title} ({count})")));
        ids.extend(wanted.find(|id| taken.insert(id.clone())).map(|id| (slide.number, id)));
    }
    ids
}

impl Writer<'_> {
    /// A sound that plays on through later slides stands before them, in a sequence that ends with the last.
    fn slides(&self, mut slides: &[Slide]) -> Vec<Lines> {
        let mut steps = Vec::new();
        while let [first, rest @ ..] = slides {
            let lasting = Vec::from_iter(
                first.builds.iter().flat_map(|build| &build.clips).filter(|clip| outlasts_its_slide(clip)),
            );
            let further = lasting.iter().map(|clip| clip.further_slides).max().unwrap_or(0).min(rest.len());
            let mut members = Vec::from_iter(lasting.iter().map(|clip| self.clip(clip, true)));
            members.push(self.slide(first));
            if further == rest.len() || further == 0 {
                steps.extend(members);
                slides = rest;
            } else {
                members.extend(self.slides(&rest[..further]));
                steps.push(group("sequence", members));
                slides = &rest[further..];
            }
        }
        steps
    }

    fn slide(&self, slide: &Slide) -> Lines {
        let mut lines = vec![format!("id: {}", yaml_text(&self.ids[&slide.number]))];
        let count = slide.builds.len();
        // PowerPoint shares a slide's time among its builds.
        let advance = slide.advance.map(|whole| Advance { seconds: whole.seconds / count as f64, ..whole });
        let (last, earlier) = slide.builds.split_last().expect("a slide has a build");
        let mut members = Vec::new();
        for build in earlier {
            members.extend(own_clips(build).map(|clip| self.clip(clip, true)));
            // The plan gives these clips their time before it presses on.
            let expected =
                clips_end(build).filter(|_| advance.is_none()).map(|end| format!("expect: {}", seconds(end)));
            members
                .push(braced([self.page(build), ending(advance, build), Vec::from_iter(expected)].concat()));
        }
        let mut keys = self.last_build(last);
        let is_one_line = own_clips(last).next().is_none();
        keys.extend(ending(advance, last));
        // Only on a slide that is marked as a scene does a click pause a video.
        if members.is_empty() && last.clips.iter().all(|clip| clip.area.is_none()) {
            lines.extend(keys);
        } else {
            members.push(if is_one_line { braced(keys) } else { keys });
            lines.push("scene: true".to_owned());
            lines.extend(group("sequence", members));
        }
        if !slide.notes.trim().is_empty() {
            lines.push("notes: |".to_owned());
            lines.extend(markdown_text(&slide.notes).lines().map(|line| format!("  {line}")));
        }
        lines
    }

    /// No later build cuts these clips, so they hold: the plan plays them whole, and a video keeps its last picture.
    fn last_build(&self, build: &Build) -> Lines {
        let clips = Vec::from_iter(own_clips(build).map(|clip| self.clip(clip, clip.loops)));
        if clips.is_empty() {
            self.page(build)
        } else {
            group("together", [vec![braced(self.page(build))], clips].concat())
        }
    }

    fn page(&self, build: &Build) -> Vec<String> {
        vec![format!("image: {}", self.file(PAGES)), format!("page: {}", build.page)]
    }

    fn clip(&self, clip: &Clip, is_async: bool) -> Lines {
        let kind = if clip.area.is_some() { "video" } else { "audio" };
        let mut keys = vec![format!("{kind}: {}", self.file(&clip.file))];
        if let Some([x, y, width, height]) = clip.area.filter(|_| !clip.is_full_screen) {
            keys.push(format!("at: {}", percentages(&[x, y])));
            keys.push(format!("size: {}", percentages(&[width, height].map(|side| side.max(0.001)))));
            keys.push("fit: stretch".to_owned());
        }
        keys.extend(clip.crop.map(|crop| format!("crop: {}", percentages(&crop))));
        let ([from, off_the_end], [fade_in, fade_out]) = (clip.trims, clip.fades);
        let to = if off_the_end > 0.0 { clip.length - off_the_end } else { 0.0 };
        let times =
            [("delay", clip.delay), ("from", from), ("to", to), ("fade_in", fade_in), ("fade_out", fade_out)];
        keys.extend(
            times
                .iter()
                .filter(|(_, time)| *time > 0.0)
                .map(|(key, time)| format!("{key}: {}", seconds(*time))),
        );
        keys.extend(
            clip.volume.filter(|&volume| volume < 1.0).map(|volume| format!("volume: {}", percent(volume))),
        );
        keys.extend(clip.loops.then(|| "repeat: forever".to_owned()));
        keys.extend(is_async.then(|| "async: true".to_owned()));
        // The pages of later builds must not cover it.
        keys.extend((is_async && clip.area.is_some()).then(|| "layer: 1".to_owned()));
        braced(keys)
    }

    fn file(&self, name: &str) -> String {
        yaml_text(&format!("{}/{name}", self.media))
    }
}

fn outlasts_its_slide(clip: &Clip) -> bool {
    clip.further_slides > 0
}

fn own_clips(build: &Build) -> impl Iterator<Item = &Clip> {
    build.clips.iter().filter(|clip| !outlasts_its_slide(clip))
}

/// The seconds from a build's start until those of its clips that end by themselves have ended.
fn clips_end(build: &Build) -> Option<f64> {
    own_clips(build)
        .filter(|clip| !clip.loops)
        .map(|clip| clip.delay + clip.trimmed_length())
        .reduce(f64::max)
}

/// The keys that end a build. As in PowerPoint, a timed one lets its clips play to their end.
fn ending(advance: Option<Advance>, build: &Build) -> Vec<String> {
    let Some(advance) = advance else { return vec!["until: next".to_owned()] };
    let time = seconds(advance.seconds.max(clips_end(build).unwrap_or(0.0)));
    if advance.takes_a_click {
        vec!["until: next".to_owned(), format!("timeout: {time}")]
    } else {
        vec![format!("for: {time}")]
    }
}

fn group(key: &str, members: Vec<Lines>) -> Lines {
    let indented = |member: Lines| {
        member
            .into_iter()
            .enumerate()
            .map(|(index, line)| format!("  {} {line}", if index == 0 { '-' } else { ' ' }))
    };
    let lines = [format!("{key}:")].into_iter().chain(members.into_iter().flat_map(indented));
    lines.map(|line| line.trim_end().to_owned()).collect()
}

fn braced(keys: Vec<String>) -> Lines {
    vec![format!("{{{}}}", keys.join(", "))]
}

fn seconds(time: f64) -> String {
    format!("{}s", (time * 1000.0).round().max(1.0) / 1000.0)
}

fn percent(share: f64) -> String {
    format!("{}%", (share * 10_000.0).round() / 100.0)
}

fn percentages(shares: &[f64]) -> String {
    format!("[{}]", Vec::from_iter(shares.iter().copied().map(percent)).join(", "))
}
