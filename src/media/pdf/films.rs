//! The films and sounds on a page, and what starts each of them.

use hayro::hayro_syntax::object::{Array, Dict, Name, Object, Stream};
use hayro::hayro_syntax::page::Page;

use super::film_source::FilmSource;
use super::{annotations, strings, trees};
use crate::base::stage::Rect;
use crate::base::time::Time;

/// Each film has a decoder of its own, so a page with more plays only this many.
const MOST_FILMS: usize = 32;
const MOST_BUTTONS: usize = 32;

/// A film or a sound. Areas are in fractions of the sheet.
#[derive(Clone, Debug, Default)]
pub struct Film {
    pub source: FilmSource,
    /// A sound may have none.
    pub area: Option<Rect>,
    /// A click on any of these starts it.
    pub buttons: Vec<Rect>,
    pub starts_with_the_page: bool,
    pub loops: bool,
    pub is_muted: bool,
    pub from: Time,
    pub to: Option<Time>,
}

impl Film {
    /// What a message calls it.
    pub fn noun(&self) -> &'static str {
        if self.area.is_some() { "film" } else { "sound" }
    }
}

pub(super) fn on(page: &Page) -> Vec<Film> {
    let all = Vec::from_iter(annotations::all(page));
    let movies = Vec::from_iter(all.iter().filter(|one| one.contains_key("Movie")).take(MOST_FILMS).cloned());
    let started_by = |action: Dict, area| started_by(&action, area, page, &movies);
    let mut found = Vec::new();
    let opening = |film| Film { starts_with_the_page: true, ..film };
    found.extend(action_on("O", page.raw()).and_then(|action| started_by(action, None)).map(opening));
    for annotation in &all {
        let area = annotations::area(page, annotation);
        let on_showing = ["PO", "PV"].into_iter().filter_map(|event| action_on(event, annotation));
        found.extend(on_showing.filter_map(|action| started_by(action, area)).map(opening));
        let clicked = || {
            let action =
                annotation.get("A").or_else(|| action_on("D", annotation).or(action_on("U", annotation)));
            held_by(annotation, area).or_else(|| started_by(action?, area))
        };
        if let Some(film) = clicked().filter(|_| !annotations::is_unseen(annotation)) {
            found.push(Film { buttons: Vec::from_iter(area), ..film });
        }
    }
    merged(found)
}

/// A film is found once for each thing that starts it.
fn merged(found: Vec<Film>) -> Vec<Film> {
    let mut films: Vec<Film> = Vec::new();
    for film in found {
        if let Some(known) =
            films.iter_mut().find(|known| (&known.source, known.area) == (&film.source, film.area))
        {
            known.buttons.extend(film.buttons);
            known.buttons.truncate(MOST_BUTTONS);
            known.starts_with_the_page |= film.starts_with_the_page;
            known.loops |= film.loops;
        } else if films.len() < MOST_FILMS {
            films.push(film);
        }
    }
    films
}

fn action_on<'a>(event: &str, owner: &Dict<'a>) -> Option<Dict<'a>> {
    owner.get::<Dict>("AA")?.get(event)
}

fn name_of(dictionary: &Dict, key: &str) -> String {
    dictionary.get::<Name>(key).map(|name| name.as_str().to_owned()).unwrap_or_default()
}

/// The film that an annotation is itself, with no action.
fn held_by(annotation: &Dict, area: Option<Rect>) -> Option<Film> {
    match &*annotations::kind(annotation) {
        "Movie" => Some(movie(annotation, area)),
        "Sound" => sound(annotation),
        "RichMedia" => Some(rich_media(annotation, area)),
        _ => None,
    }
}

/// `area` is that of the annotation which has the action.
fn started_by(action: &Dict, area: Option<Rect>, page: &Page, movies: &[Dict]) -> Option<Film> {
    match &*name_of(action, "S") {
        "Movie" if ["", "Play", "Resume"].contains(&&*name_of(action, "Operation")) => {
            let title = strings::text_of(action, "T");
            let titled = || movies.iter().find(|movie| strings::text_of(movie, "T") == title).cloned();
            let annotation = action.get("Annotation").or_else(titled)?;
            Some(movie(&annotation, annotations::area(page, &annotation)))
        }
        "Rendition" if matches!(action.get::<u8>("OP"), None | Some(0 | 4)) => {
            let screen = action.get::<Dict>("AN").and_then(|screen| annotations::area(page, &screen));
            Some(rendition(action.get("R")?, screen.or(area)))
        }
        "Sound" => sound(action),
        "Launch" => launched(&FilmSource::name_in(&action.get("F")?)?, area),
        "URI" => {
            let address = strings::text_of(action, "URI")?;
            let is_on_the_web =
                address.contains("://") && !address.starts_with("run:") && !address.starts_with("file:");
            launched(address.strip_prefix("run:").unwrap_or(&address), area).filter(|_| !is_on_the_web)
        }
        _ => None,
    }
}

/// Beamer's `\movie` writes this.
fn movie(annotation: &Dict, area: Option<Rect>) -> Film {
    let playing = annotation.get::<Dict>("A").unwrap_or_default();
    let time = |key: &str| {
        let [units, per_second] = playing.get::<[f64; 2]>(key)?;
        seconds(units / per_second)
    };
    let from = time("Start").unwrap_or_default();
    Film {
        source: FilmSource::of(annotation.get::<Dict>("Movie").and_then(|movie| movie.get("F"))),
        area,
        loops: ["Repeat", "Palindrome"].contains(&&*name_of(&playing, "Mode")),
        from,
        to: time("Duration").map(|length| from + length),
        ..Film::default()
    }
}

/// Beamer's `\sound` names a file or holds one. To stop a sound, it plays another that is empty.
fn sound(owner: &Dict) -> Option<Film> {
    let stream = owner.get::<Stream>("Sound")?;
    let source = match stream.dict().get("F") {
        None if stream.raw_data().is_empty() => return None,
        None => FilmSource::Embedded(stream.obj_id()),
        file => FilmSource::of(file),
    };
    Some(Film { source, loops: owner.get("Repeat") == Some(true), ..Film::default() })
}

/// LibreOffice and Acrobat write this. Of a choice of renditions, the first is taken.
fn rendition(rendition: Dict, area: Option<Rect>) -> Film {
    let first_choice = rendition.get::<Array>("R").and_then(|choices| choices.iter::<Dict>().next());
    let rendition = first_choice.unwrap_or(rendition);
    let playing = rendition.get::<Dict>("P").unwrap_or_default();
    let repeats = ["MH", "BE"].into_iter().find_map(|level| playing.get::<Dict>(level)?.get::<f64>("RC"));
    let source = FilmSource::of(rendition.get::<Dict>("C").and_then(|clip| clip.get("D")));
    Film { source, area, loops: repeats == Some(0.0), ..Film::default() }
}

/// LaTeX's `media9` writes this, with a Flash player among the files.
fn rich_media(annotation: &Dict, area: Option<Rect>) -> Film {
    let assets = annotation.get::<Dict>("RichMediaContent").and_then(|content| content.get("Assets"));
    let lists = trees::lists(assets, "Names");
    let mut files = lists.iter().flat_map(|list| list.iter::<Object>().skip(1).step_by(2));
    let file =
        files.find(|file| FilmSource::name_in(file).is_some_and(|name| FilmSource::names_a_film(&name)));
    let activation =
        annotation.get::<Dict>("RichMediaSettings").and_then(|all| all.get::<Dict>("Activation"));
    let starts_with_the_page =
        activation.is_some_and(|when| ["PO", "PV"].contains(&&*name_of(&when, "Condition")));
    Film { source: FilmSource::of(file), area, starts_with_the_page, ..Film::default() }
}

/// This is how pdfpc and pympress are told of a film, as in `demo.mp4?autostart&loop&start=5&stop=12`.
fn launched(target: &str, area: Option<Rect>) -> Option<Film> {
    let (name, options) = target.split_once('?').unwrap_or((target, ""));
    let mut film = Film { source: FilmSource::Linked(name.to_owned()), area, ..Film::default() };
    for option in options.split('&') {
        let (key, value) = option.split_once('=').unwrap_or((option, ""));
        let (is_on, time) = (!["false", "0"].contains(&value), value.parse().ok().and_then(seconds));
        match key {
            "autostart" => film.starts_with_the_page = is_on,
            "loop" => film.loops = is_on,
            "noaudio" | "mute" => film.is_muted = is_on,
            "start" => film.from = time.unwrap_or_default(),
            "stop" => film.to = time,
            _ => {}
        }
    }
    FilmSource::names_a_film(name).then_some(film)
}

/// A time of zero, or one that is absurd, counts as not given.
fn seconds(count: f64) -> Option<Time> {
    (count > 0.0 && count < Time::YEAR.as_secs()).then(|| Time::seconds(1).scaled(count))
}
