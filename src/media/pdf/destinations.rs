//! The page that a link or an entry of the outline leads to.

use std::collections::HashMap;

use hayro::hayro_syntax::Pdf;
use hayro::hayro_syntax::object::{self, Dict, MaybeRef, Name, Object, ObjectIdentifier};

use super::trees;

pub(super) struct Destinations<'a> {
    page_count: usize,
    indices: HashMap<ObjectIdentifier, usize>,
    /// Files since version 1.2 name their places in a tree, and older ones in a dictionary.
    in_the_tree: HashMap<Vec<u8>, Object<'a>>,
    in_the_dictionary: Dict<'a>,
}

impl<'a> Destinations<'a> {
    pub fn of(pdf: &'a Pdf) -> Destinations<'a> {
        let catalog = pdf.xref().get::<Dict>(pdf.xref().root_id()).unwrap_or_default();
        let mut in_the_tree = HashMap::new();
        for list in trees::lists(catalog.get::<Dict>("Names").and_then(|names| names.get("Dests")), "Names") {
            let mut pairs = list.flex_iter();
            while let Some(name) = pairs.next::<object::String>() {
                in_the_tree.extend(pairs.next::<Object>().map(|place| (name.to_vec(), place)));
            }
        }
        let pages = pdf.pages().iter().enumerate();
        Destinations {
            page_count: pdf.pages().len(),
            indices: pages.filter_map(|(index, page)| Some((page.raw().obj_id()?, index))).collect(),
            in_the_tree,
            in_the_dictionary: catalog.get("Dests").unwrap_or_default(),
        }
    }

    /// The index of the page that `entry` leads to, if that is in this file.
    pub fn page_of(&self, entry: &Dict<'a>) -> Option<usize> {
        let goes_to = |action: &Dict| action.get::<Name>("S").is_some_and(|kind| kind.as_str() == "GoTo");
        let place = match entry.get("Dest").or_else(|| entry.get::<Dict>("A").filter(goes_to)?.get("D"))? {
            Object::String(name) => self.named(&name)?,
            Object::Name(name) => self.named(&name)?,
            place => place,
        };
        let view = match place {
            Object::Dict(wrapped) => wrapped.get("D")?,
            place => place.into_array()?,
        };
        match view.raw_iter().next()? {
            MaybeRef::Ref(page) => self.indices.get(&page.into()).copied(),
            // Some programs give the page's index, as is right only for a link to another file.
            MaybeRef::NotRef(_) => view.iter::<usize>().next().filter(|&index| index < self.page_count),
        }
    }

    fn named(&self, name: &[u8]) -> Option<Object<'a>> {
        self.in_the_tree.get(name).cloned().or_else(|| self.in_the_dictionary.get(name))
    }
}
