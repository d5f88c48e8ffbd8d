//! What is attached to a page: notes for the speaker, and things that are not drawn.

use std::path::Path;

use hayro::hayro_syntax::object::{Array, Dict, Name, Object};
use hayro::hayro_syntax::page::Page;

use super::strings;
use crate::base::output::extension;
use crate::media::Omission;

/// The flags Hidden and NoView.
const UNSEEN: u32 = 1 << 1 | 1 << 5;
const FILMS: [&str; 9] = ["mp4", "m4v", "mov", "avi", "mkv", "webm", "ogv", "mpg", "wmv"];

pub(super) fn notes(page: &Page) -> Vec<String> {
    let hidden = all(page).filter(|annotation| is_unseen(annotation) && kind(annotation) == "Text");
    let texts = hidden.filter_map(|annotation| strings::text_of(&annotation, "Contents"));
    texts.filter(|text| !text.trim().is_empty()).collect()
}

pub(super) fn omissions(page: &Page) -> Vec<Omission> {
    const AS_A_STEP: &str = "play it with a `video` or an `audio` step between the pages";
    let lost = |annotation: Dict| {
        let (message, hint) = match &*kind(&annotation) {
            "Movie" | "Screen" | "RichMedia" => ("the film in it does not play", AS_A_STEP),
            "Link" if launches_a_film(&annotation) => ("the film that it links to does not play", AS_A_STEP),
            "Sound" => ("the sound in it does not play", AS_A_STEP),
            "3D" => {
                ("the 3D model in it is at most a picture", "record it, and play that with a `video` step")
            }
            "FreeText" | "Highlight" | "Underline" | "StrikeOut" | "Squiggly" | "Ink" | "Line" | "Square"
            | "Circle" | "Polygon" | "PolyLine" | "Stamp"
                if !annotation.contains_key("AP") =>
            {
                ("a mark that was added to it has no picture of its own", "print the PDF to a new PDF")
            }
            _ => return None,
        };
        Some(Omission { message: message.to_owned(), hint })
    };
    all(page).filter(|annotation| !is_unseen(annotation)).filter_map(lost).collect()
}

fn all<'a>(page: &Page<'a>) -> impl Iterator<Item = Dict<'a>> {
    let listed = page.raw().get::<Array>("Annots");
    listed.into_iter().flat_map(|list| list.iter::<Object>()).filter_map(Object::into_dict)
}

fn kind(annotation: &Dict) -> String {
    annotation.get::<Name>("Subtype").map(|name| name.as_str().to_owned()).unwrap_or_default()
}

fn is_unseen(annotation: &Dict) -> bool {
    annotation.get::<u32>("F").is_some_and(|flags| flags & UNSEEN != 0)
}

/// This is how pdfpc and pympress are told of a film. Their options follow a question mark.
fn launches_a_film(link: &Dict) -> bool {
    let target = link.get::<Dict>("A").and_then(|action| {
        strings::text_of(&action, "F").or_else(|| strings::text_of(&action.get::<Dict>("F")?, "F"))
    });
    target.is_some_and(|target| {
        FILMS.contains(&&*extension(Path::new(target.split('?').next().unwrap_or_default())))
    })
}
