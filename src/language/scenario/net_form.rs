//! A scenario written as places and transitions.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use super::fields::Field;
use super::{Body, Context, FormPlace, Name, NetForm, Reader};
use crate::base::diagnostic::{Code, Diagnostic, MOST_SUGGESTIONS, nearest, quoted};
use crate::language::keys::{net, transition};
use crate::language::yaml::{self, Node, Value};
use crate::model::net::{PlaceId, Strategy, Transition};

const EXAMPLE: &str = "net: {places: {s: start, e: end}, transitions: {t: {in: [s], out: [e]}}}";

type PlacesByName = HashMap<Arc<str>, PlaceId>;

impl Reader<'_> {
    pub(super) fn net_form(&mut self, node: &Node, context: &Context) -> Body {
        let mut form = NetForm {
            places: Default::default(),
            transitions: Default::default(),
            masters: Vec::new(),
            incomplete: true,
        };
        let Some(mut fields) = self.fields(node, net::ALL, EXAMPLE) else {
            return Body::Net(Box::new(form));
        };
        let (Some(places), Some(transitions)) = (fields.take(net::PLACES), fields.take(net::TRANSITIONS))
        else {
            if !fields.doubtful {
                let hint = format!("write it like `{EXAMPLE}`");
                self.complain(Code::BadValue, node.span, "a net needs both `places` and `transitions`", hint);
            }
            return Body::Net(Box::new(form));
        };
        let (places, mut complete) = self.named_entries(places, "p1: start");
        for (name, node) in places {
            let place = match node.text().map(|word| word.to_lowercase()).as_deref() {
                Some("start") => FormPlace::Start,
                Some("end") => FormPlace::End,
                _ if self.complaints.gave_up => break,
                _ if matches!(node.value, Value::Map(_)) => {
                    FormPlace::Step(self.step(node, context, Some(name.clone())))
                }
                _ => {
                    let hint = "write a step like `{image: barn.jpg, for: 2s}`";
                    self.wrong(node, "`start`, `end` or a step", hint);
                    complete = false;
                    FormPlace::End
                }
            };
            form.places.push((name, place));
        }
        let ids: PlacesByName =
            form.places.iter_enumerated().map(|(id, (name, _))| (name.text.clone(), id)).collect();
        let reported = self.complaints.all.len();
        for (name, node) in self.named_entries(transitions, "t1: {in: [p1], out: [p2]}").0 {
            let transition = self.transition(node, &ids, &mut form);
            form.transitions.push((name, transition.unwrap_or_default()));
        }
        form.incomplete = !complete || self.complaints.all.len() > reported;
        Body::Net(Box::new(form))
    }

    /// The entries under names that are sound and distinct, and whether that was all of them.
    pub(super) fn named_entries<'n>(
        &mut self,
        field: Field<'n>,
        example: &str,
    ) -> (Vec<(Name, &'n Node)>, bool) {
        let Some(entries) = self.entries(field.node, example) else { return (Vec::new(), false) };
        let (mut seen, mut named) = (HashMap::new(), Vec::new());
        for (key, node) in entries {
            let Some(name) = self.name(key) else { continue };
            if let Some(first) = seen.insert(name.text.clone(), name.span) {
                let message = format!("the name {} is given twice", quoted(&name.text));
                let twice = Diagnostic::new(Code::DuplicateId, name.span, message, "rename one of them");
                self.report(twice.with_note(first, "first given here"));
            } else {
                named.push((name, node));
            }
        }
        let complete = named.len() == entries.len();
        (named, complete)
    }

    fn transition(&mut self, node: &Node, places: &PlacesByName, form: &mut NetForm) -> Option<Transition> {
        let mut fields = self.fields(node, transition::ALL, "{in: [p1], out: [p2]}")?;
        let [inputs, outputs, stops] = [transition::IN, transition::OUT, transition::STOP]
            .map(|key| self.arcs(fields.take(key), places));
        let (strategy, grace) = self.strategy(&mut fields);
        self.misplaced(fields, "transition");
        let strategy = match strategy {
            Strategy::All => Strategy::All,
            Strategy::First => Strategy::First,
            Strategy::Master(name) => {
                let master = self.place(&name, places)?;
                if !inputs.contains(&master) {
                    let message =
                        format!("the master {} is not an input of this transition", quoted(&name.text));
                    let hint = "name one of the places under `in`, or write `all` or `first`";
                    self.complain(Code::BadReference, name.span, message, hint);
                }
                form.masters.push((master, name.span));
                Strategy::Master(master)
            }
        };
        Some(Transition { inputs: inputs.into(), outputs: outputs.into(), stops, strategy, grace })
    }

    fn arcs(&mut self, field: Option<Field>, places: &PlacesByName) -> Vec<PlaceId> {
        let (mut seen, mut arcs) = (HashSet::new(), Vec::new());
        for name in field.map(|field| self.names(field.node)).unwrap_or_default() {
            match self.place(&name, places) {
                Some(place) if seen.insert(place) => arcs.push(place),
                Some(_) => {
                    let message = format!("{} is listed twice", quoted(&name.text));
                    self.complain(Code::BadValue, name.span, message, "list it once");
                }
                None => {}
            }
        }
        arcs
    }

    fn place(&mut self, name: &Name, places: &PlacesByName) -> Option<PlaceId> {
        let place = places.get(&name.text).copied();
        if place.is_none() {
            let candidates =
                (self.complaints.all.len() < MOST_SUGGESTIONS).then(|| places.keys().map(|name| &**name));
            let near = nearest(&name.text, candidates.into_iter().flatten());
            let message = format!("there is no place {}", quoted(&name.text));
            let fault = Diagnostic::new(Code::BadReference, name.span, message, "add it under `places`");
            self.report(yaml::proposing(fault, &self.sources, near));
        }
        place
    }
}
