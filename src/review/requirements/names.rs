//! Finds the steps that a requirement names.

use std::collections::HashMap;

use crate::base::diagnostic::{Code, Diagnostic, Sources, nearest, quoted};
use crate::language::scenario::{Demand, Name, Script, Trigger};
use crate::language::yaml;
use crate::model::net::StepId;

/// The steps of one script by their ids. An `include` that has no id can bring several of one name.
pub struct StepsById(HashMap<String, Vec<StepId>>);

pub fn mistake(name: &Name, scripts: &[StepsById], sources: &Sources) -> Option<Diagnostic> {
    let shown = quoted(&name.text);
    let fault = |message: String, hint: &str| Diagnostic::new(Code::BadReference, name.span, message, hint);
    match scripts.iter().filter_map(|names| names.0.get(&*name.text)).map(Vec::len).max() {
        Some(1) => None,
        Some(_) => Some(fault(
            format!("several included steps have the id {shown}"),
            &format!("give each `include` an id, and write `ITS-ID/{}`", name.text),
        )),
        None => {
            let ids = scripts.iter().flat_map(|names| names.0.keys().map(String::as_str));
            let hint = "give the step an `id`; one in an `include` is `outer/inner`";
            let unknown = fault(format!("no step has the id {shown}"), hint);
            Some(yaml::proposing(unknown, sources, nearest(&name.text, ids)))
        }
    }
}

impl StepsById {
    /// The scenario's own ids hide those that it includes.
    pub fn of(script: &Script) -> StepsById {
        let mut names: HashMap<String, Vec<StepId>> = HashMap::new();
        let mut named = Vec::from_iter(script.steps.keys().filter(|&step| script.steps[step].id.is_some()));
        named.sort_by_key(|&step| script.steps[step].scope);
        for step in named {
            let namesakes = names.entry(script.full_id(step).unwrap_or_default()).or_default();
            if namesakes.first().is_none_or(|&first| script.steps[first].scope != StepId::SCENARIO) {
                namesakes.push(step);
            }
        }
        StepsById(names)
    }

    /// Gives nothing if the demand is about steps that are in other entries of the schedule.
    pub fn resolve(&self, script: &Script, demand: &Demand<Name>) -> Option<Demand<StepId>> {
        let step = |name: &Name| Some(self.0.get(&*name.text)?[0]);
        Some(match *demand {
            Demand::EndsWithin(limit) => Demand::EndsWithin(limit),
            Demand::Unattended(limit) => Demand::Unattended(limit),
            Demand::Lasts(ref name, least) => Demand::Lasts(step(name)?, least),
            Demand::LastsIfItPlays(ref name, least) => Demand::LastsIfItPlays(step(name)?, least),
            Demand::Reachable { steps: ref names, is_every_option, most_presses } => {
                let mut steps = Vec::from_iter(names.iter().filter_map(step));
                if is_every_option {
                    steps.extend(script.steps.keys().flat_map(|step| script.answers(step)).map(|it| it.play));
                }
                let steps = Some(steps).filter(|steps| !steps.is_empty())?;
                Demand::Reachable { steps, is_every_option, most_presses }
            }
            Demand::Whenever { ref trigger, ref then, within } => {
                let then = then.as_ref().and_then(step);
                let trigger = match trigger {
                    Trigger::Start(first) => Trigger::Start(step(first)?),
                    Trigger::Press(key) => then.and(Some(Trigger::Press(key.clone())))?,
                };
                Demand::Whenever { trigger, then, within }
            }
            Demand::Apart(ref names) => Demand::Apart(
                Some(Vec::from_iter(names.iter().filter_map(step))).filter(|steps| steps.len() > 1)?,
            ),
        })
    }
}
