//! The links that lead from one page to another. Those to a program or to the web are no links here.

use hayro::hayro_syntax::object::{Dict, Name};
use hayro::hayro_syntax::page::Page;

use super::annotations;
use super::destinations::Destinations;
use crate::base::stage::Rect;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Link {
    /// The index counts from 0.
    Page(usize),
    Next,
    Previous,
    /// The link leads back to where the last jump came from.
    Back,
    /// The link asks which page to go to.
    Ask,
}

/// Each comes with its area, in fractions of the sheet. Later ones lie on top.
pub(super) fn on<'a>(
    page: &Page<'a>,
    destinations: &Destinations<'a>,
    last_page: usize,
) -> Vec<(Rect, Link)> {
    let placed = |annotation: Dict<'a>| {
        let link =
            destinations.page_of(&annotation).map(Link::Page).or_else(|| named(&annotation, last_page))?;
        Some((annotations::area(page, &annotation)?, link))
    };
    annotations::seen(page)
        .filter(|annotation| annotations::kind(annotation) == "Link")
        .filter_map(placed)
        .collect()
}

fn named(annotation: &Dict, last_page: usize) -> Option<Link> {
    match annotation.get::<Dict>("A")?.get::<Name>("N")?.as_str() {
        "NextPage" => Some(Link::Next),
        "PrevPage" => Some(Link::Previous),
        "FirstPage" => Some(Link::Page(0)),
        "LastPage" => Some(Link::Page(last_page)),
        "GoBack" => Some(Link::Back),
        "GoToPage" => Some(Link::Ask),
        _ => None,
    }
}
