//! Ids, and the steps that `after` and `sync` may name by them.

use std::collections::HashMap;

use foldhash::fast::RandomState;
use smallvec::SmallVec;

use super::lengths::{Lengths, is_race};
use crate::base::diagnostic::{Code, Diagnostic, MOST_SUGGESTIONS, nearest, quoted};
use crate::language::keys::step::SYNC_RULES;
use crate::language::scenario::{Body, Name, Script};
use crate::language::yaml;
use crate::model::net::{PerStep, StepId, Strategy};

/// The `after` and `sync` names that are sound, as steps.
pub struct References {
    pub after: PerStep<SmallVec<[StepId; 2]>>,
    pub is_awaited: PerStep<bool>,
    /// By group.
    pub masters: HashMap<StepId, StepId>,
}

struct Resolver<'a> {
    script: &'a Script,
    lengths: &'a Lengths,
    diagnostics: &'a mut Vec<Diagnostic>,
    ids: HashMap<(StepId, &'a str), StepId, RandomState>,
}

impl References {
    pub fn resolve(script: &Script, lengths: &Lengths, diagnostics: &mut Vec<Diagnostic>) -> References {
        let mut resolver = Resolver { script, lengths, diagnostics, ids: HashMap::default() };
        resolver.collect_ids();
        let mut references = References {
            after: PerStep::with_capacity(script.steps.len()),
            is_awaited: script.per_step(false),
            masters: HashMap::new(),
        };
        for (id, step) in script.steps.iter_enumerated() {
            let awaited: SmallVec<_> =
                step.after.iter().filter_map(|name| resolver.awaited(id, name)).collect();
            awaited.iter().for_each(|&target| references.is_awaited[target] = true);
            references.after.push(awaited);
            if let Body::Together { strategy: Strategy::Master(name), .. } = &step.body {
                references.masters.extend(resolver.master(id, name).map(|master| (id, master)));
            }
        }
        references
    }
}

impl Resolver<'_> {
    fn collect_ids(&mut self) {
        self.ids.reserve(self.script.steps.iter().filter(|step| step.id.is_some()).count());
        for (id, step) in self.script.steps.iter_enumerated() {
            let Some(name) = &step.id else { continue };
            let first = *self.ids.entry((step.scope, &name.text)).or_insert(id);
            if let Some(first) = self.script.steps[first].id.as_ref().filter(|_| first != id) {
                let message = format!("the id {} is used twice", quoted(&name.text));
                let twice = |hint| Diagnostic::new(Code::DuplicateId, name.span, message, hint);
                self.diagnostics.push(if first.span == name.span {
                    twice("an alias repeats this step with its id: take the id out of the anchored step")
                } else {
                    twice("rename one of them").with_note(first.span, "first used here")
                });
            }
        }
    }

    fn refuse(&mut self, name: &Name, message: String, hint: impl Into<String>) -> Option<StepId> {
        self.diagnostics.push(Diagnostic::new(Code::BadReference, name.span, message, hint));
        None
    }

    fn find(&mut self, from: StepId, name: &Name, keywords: &[&'static str]) -> Option<StepId> {
        let scope = self.script.steps[from].scope;
        if let Some(&found) = self.ids.get(&(scope, &*name.text)) {
            return Some(found);
        }
        let in_scope = self.ids.keys().filter(|(other, _)| *other == scope).map(|(_, id)| *id);
        let candidates =
            (self.diagnostics.len() < MOST_SUGGESTIONS).then(|| in_scope.chain(keywords.iter().copied()));
        let advice = if name.text.contains('/') {
            "an included scenario's ids are its own: name the `include` step"
        } else if keywords.is_empty() {
            "give the step to wait for an `id`, in this same file"
        } else {
            "write `all`, `first`, or the `id` of the member that ends the group"
        };
        let near = nearest(&name.text, candidates.into_iter().flatten());
        let message = format!("no step has the id {}", quoted(&name.text));
        let fault = Diagnostic::new(Code::BadReference, name.span, message, advice);
        self.diagnostics.push(yaml::proposing(fault, &self.script.sources, near));
        None
    }

    fn master(&mut self, group: StepId, name: &Name) -> Option<StepId> {
        let master = self.find(group, name, SYNC_RULES)?;
        if self.script.steps[master].parent != Some(group) {
            let message = format!("the master {} is not a member of this group", quoted(&name.text));
            return self.refuse(name, message, "name one of the steps directly under this `together`");
        }
        if !self.lengths.holds(master) {
            let message =
                format!("the master {} does not hold, so it cannot end the group", quoted(&name.text));
            return self.refuse(name, message, "name a member that has a length and is not `async`");
        }
        Some(master)
    }

    /// Applies the rules for `after`, under which both steps lie in one net and neither is ever cut.
    fn awaited(&mut self, step: StepId, name: &Name) -> Option<StepId> {
        let (script, lengths) = (self.script, self.lengths);
        let own_group = script.steps[step].parent?;
        if matches!(script.steps[own_group].body, Body::Net(_)) {
            let message = "a place of a net cannot have `after`".to_owned();
            return self.refuse(name, message, "order places with transitions");
        }
        let target = self.find(step, name, &[])?;
        let shown = || quoted(&name.text);
        if !lengths.holds(target) {
            let cause =
                if script.steps[target].asynchronous { "is `async`" } else { "has no length of its own" };
            let message = format!("{} {cause}, so it has no end to wait for", shown());
            return self.refuse(name, message, "name a step that has a length and is not `async`");
        }
        let holds_both = |&group: &StepId| group != target && script.steps[group].extent.contains(&target);
        let common = script.ancestors(step).find(holds_both)?;
        let between = [step, target]
            .into_iter()
            .flat_map(|end| script.ancestors(end).take_while(|&group| group != common));
        let is_race = |group: StepId| is_race(&script.steps[group].body);
        let orderly = matches!(script.steps[common].body, Body::Sequence { .. } | Body::Together { .. })
            && !is_race(common);
        let mut obstacles = between
            .filter(|&group| !lengths.is_plain_group(group) || is_race(group))
            .chain((!orderly).then_some(common));
        if !lengths.holds(step) && common != own_group {
            let message = format!(
                "a step that does not hold can wait only inside its own group, and {} is outside it",
                shown()
            );
            let hint = "give this step a length, or move it into the group that holds both";
            return self.refuse(name, message, hint);
        }
        if let Some(obstacle) = obstacles.next() {
            let message = format!("`after` cannot reach {} across {}", shown(), script.describe(obstacle));
            let hint = "groups on the way must be plain: no `repeat`, `for`, `until`, `exit`, `idle`, `async`, `choose` or `include`, and no `sync` but `all`";
            let refusal = Diagnostic::new(Code::BadReference, name.span, message, hint);
            self.diagnostics.push(refusal.with_note(script.steps[obstacle].span, "this is in the way"));
            return None;
        }
        Some(target)
    }
}
