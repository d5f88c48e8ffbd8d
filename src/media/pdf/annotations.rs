//! What is attached to a page: notes for the speaker, and things that are not drawn.

use hayro::hayro_interpret::TransformExt;
use hayro::hayro_syntax::object::{Array, Dict, MaybeRef, Name, ObjRef, Rect};
use hayro::hayro_syntax::page::Page;
use hayro::kurbo;

use super::origin::Producer;
use super::strings;
use crate::base::stage;
use crate::media::Omission;

/// The flags Hidden and NoView.
const UNSEEN: u32 = 1 << 1 | 1 << 5;

/// A sticky note that can be seen is a reader's. Marp does not hide the speaker's, but gives them no area.
pub(super) fn notes(page: &Page, maker: Producer) -> Vec<String> {
    let is_from_marp = |annotation: &Dict| {
        let rect = annotation.get::<Rect>("Rect");
        maker == Producer::Marp && rect.is_some_and(|rect| rect.width() * rect.height() == 0.0)
    };
    let texts = all(page).filter(|annotation| kind(annotation) == "Text");
    let hidden = texts.filter(|annotation| is_unseen(annotation) || is_from_marp(annotation));
    let texts = hidden.filter_map(|annotation| strings::text_of(&annotation, "Contents"));
    texts.filter(|text| !text.trim().is_empty()).collect()
}

pub(super) fn omissions(page: &Page) -> Vec<Omission> {
    let lost = |annotation: Dict| {
        let (message, hint) = match &*kind(&annotation) {
            "Widget" if drives_an_animation(&annotation) => (
                "the animation in it does not play",
                "export it as a film, and play that with a `video` step between the pages",
            ),
            "Widget" if is_filled_in(&annotation) && !annotation.contains_key("AP") => {
                ("what was typed into its form has no picture of its own", "print the PDF to a new PDF")
            }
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
    let matters = |annotation: &Dict| !is_unseen(annotation) || drives_an_animation(annotation);
    all(page).filter(matters).filter_map(lost).collect()
}

/// Each annotation, with its reference unless it is written in the list. Gaps in the list are passed over.
pub(super) fn listed<'a>(page: &Page<'a>) -> impl Iterator<Item = (Option<ObjRef>, Dict<'a>)> {
    let items = page.raw().get::<Array>("Annots").into_iter().flat_map(|list| list.raw_iter());
    items.filter_map(|item| match item {
        MaybeRef::Ref(reference) => Some((Some(reference), page.xref().get(reference.into())?)),
        MaybeRef::NotRef(object) => Some((None, object.into_dict()?)),
    })
}

pub(super) fn all<'a>(page: &Page<'a>) -> impl Iterator<Item = Dict<'a>> {
    listed(page).map(|(_, annotation)| annotation)
}

pub(super) fn seen<'a>(page: &Page<'a>) -> impl Iterator<Item = Dict<'a>> {
    all(page).filter(|annotation| !is_unseen(annotation))
}

/// Where the annotation is on the sheet as that is displayed, in fractions of it.
pub(super) fn area(page: &Page, annotation: &Dict) -> Option<stage::Rect> {
    let Rect { x0, y0, x1, y1 } = annotation.get("Rect")?;
    let shown = page.initial_transform(true).to_kurbo().transform_rect_bbox(kurbo::Rect::new(x0, y0, x1, y1));
    let [width, height] = <[f32; 2]>::from(page.render_dimensions()).map(f64::from);
    let (x, y) = (shown.x0 / width, shown.y0 / height);
    Some(stage::Rect { x, y, width: shown.width() / width, height: shown.height() / height })
}

pub(super) fn kind(annotation: &Dict) -> String {
    annotation.get::<Name>("Subtype").map(|name| name.as_str().to_owned()).unwrap_or_default()
}

pub(super) fn is_unseen(annotation: &Dict) -> bool {
    annotation.get::<u32>("F").is_some_and(|flags| flags & UNSEEN != 0)
}

/// LaTeX's `animate` package steps through its frames with a script that runs when the page opens or is seen.
fn drives_an_animation(widget: &Dict) -> bool {
    let actions = widget.get::<Dict>("AA").unwrap_or_default();
    let mut on_showing = ["PO", "PV"].into_iter().filter_map(|event| actions.get::<Dict>(event));
    on_showing.any(|action| action.contains_key("JS"))
}

fn is_filled_in(widget: &Dict) -> bool {
    let value =
        strings::text_of(widget, "V").or_else(|| strings::text_of(&widget.get::<Dict>("Parent")?, "V"));
    value.is_some_and(|value| !value.trim().is_empty())
}
