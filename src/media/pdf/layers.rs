//! Which layers of a PDF a viewer hides on a screen.

use std::collections::BTreeSet;

use hayro::hayro_syntax::Pdf;
use hayro::hayro_syntax::object::{Array, Dict, MaybeRef, Name, Object, ObjectIdentifier};
use hayro::hayro_syntax::xref::XRef;

/// An expression that has more terms than this runs in a circle.
const MOST_TERMS: usize = 500;

pub(super) struct Layers<'a> {
    xref: &'a XRef,
    pub hidden: BTreeSet<ObjectIdentifier>,
    /// Some layer is shown or hidden by its use, as a watermark for printing is.
    pub follow_their_use: bool,
}

impl<'a> Layers<'a> {
    pub fn of(pdf: &'a Pdf, catalog: &Dict) -> Layers<'a> {
        let properties = catalog.get::<Dict>("OCProperties").unwrap_or_default();
        let (all, settings) = (listed(&properties, "OCGs"), properties.get::<Dict>("D").unwrap_or_default());
        let mut hidden = listed(&settings, "OFF");
        if is(&settings, "BaseState", "OFF") {
            hidden.extend(all.difference(&listed(&settings, "ON")));
        }
        let by_the_settings = hidden.clone();
        let rules = settings.get::<Array>("AS").unwrap_or_default();
        let on_viewing = rules.iter::<Dict>().filter(|rule| is(rule, "Event", "View"));
        let automatic = BTreeSet::from_iter(on_viewing.flat_map(|rule| listed(&rule, "OCGs")));
        for layer in all {
            let usage = pdf.xref().get::<Dict>(layer).and_then(|layer| layer.get::<Dict>("Usage"));
            let view = usage.and_then(|usage| usage.get::<Dict>("View")).unwrap_or_default();
            if is(&view, "ViewState", "OFF") {
                hidden.insert(layer);
            } else if is(&view, "ViewState", "ON") && automatic.contains(&layer) {
                hidden.remove(&layer);
            }
        }
        Layers { xref: pdf.xref(), follow_their_use: hidden != by_the_settings, hidden }
    }

    /// Whether the layers let this annotation be seen.
    pub fn show(&self, annotation: &Dict) -> bool {
        match annotation.get::<Dict>("OC") {
            Some(membership) if is(&membership, "Type", "OCMD") => self.satisfy(&membership),
            _ => annotation.get_ref("OC").is_none_or(|layer| !self.hidden.contains(&layer.into())),
        }
    }

    /// Whether the condition that a membership dictionary puts on several layers is met.
    pub fn satisfy(&self, membership: &Dict) -> bool {
        if let Some(expression) = membership.get::<Array>("VE") {
            let mut terms_left = MOST_TERMS;
            return self.evaluate(&expression, &mut terms_left);
        }
        let layers = listed(membership, "OCGs");
        let off = layers.intersection(&self.hidden).count();
        match membership.get::<Name>("P").as_deref() {
            _ if layers.is_empty() => true,
            Some(b"AllOn") => off == 0,
            Some(b"AnyOff") => off > 0,
            Some(b"AllOff") => off == layers.len(),
            _ => off < layers.len(),
        }
    }

    /// An expression is `And`, `Or` or `Not`, and then layers or other expressions.
    fn evaluate(&self, expression: &Array, terms_left: &mut usize) -> bool {
        let mut values = Vec::new();
        for term in expression.raw_iter().skip(1) {
            let Some(left) = terms_left.checked_sub(1) else { return true };
            *terms_left = left;
            values.push(match term {
                MaybeRef::NotRef(Object::Array(inner)) => self.evaluate(&inner, terms_left),
                MaybeRef::NotRef(_) => true,
                MaybeRef::Ref(term) => match self.xref.get::<Array>(term.into()) {
                    Some(inner) => self.evaluate(&inner, terms_left),
                    None => !self.hidden.contains(&term.into()),
                },
            });
        }
        match expression.flex_iter().next::<Name>().as_deref() {
            Some(b"And") => !values.contains(&false),
            Some(b"Not") => !values.contains(&true),
            _ => values.contains(&true),
        }
    }
}

/// The layers under `key`, which holds one of them or a list.
fn listed(dictionary: &Dict, key: &str) -> BTreeSet<ObjectIdentifier> {
    match dictionary.get::<Array>(key) {
        Some(list) => list.raw_iter().filter_map(|item| Some(item.as_obj_ref()?.into())).collect(),
        None => dictionary.get_ref(key).map(Into::into).into_iter().collect(),
    }
}

fn is(dictionary: &Dict, key: &str, name: &str) -> bool {
    dictionary.get::<Name>(key).is_some_and(|value| value.as_str() == name)
}
