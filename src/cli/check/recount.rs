//! The five properties, worked out again by counting arcs and moving tokens. It shares no code with the checker.

use crate::base::terminal::counted;
use crate::model::check::{OrderedNet, Property};
use crate::model::net::{Medium, PerPlace, PlaceId};

pub struct Finding {
    pub property: Property,
    pub holds: bool,
    pub evidence: String,
}

/// What happens when the transitions fire in the proof's order.
struct Game {
    /// For each place, how often it was given a token, and how often it was asked for one.
    given: PerPlace<usize>,
    taken: PerPlace<usize>,
    /// The places that were asked for a token which they did not have.
    lacking: Vec<PlaceId>,
}

pub fn findings(ordered: &OrderedNet) -> [Finding; 5] {
    let places = &ordered.net.places;
    let all_where = |test: &dyn Fn(PlaceId) -> bool| -> Vec<PlaceId> {
        places.keys().filter(|&place| test(place)).collect()
    };
    let starts = all_where(&|place| matches!(places[place].medium, Medium::Start));
    let ends = all_where(&|place| matches!(places[place].medium, Medium::End));
    let game = play(ordered, &starts);

    let not_ends = all_where(&|place| !ends.contains(&place) && ordered.circuit_of[place].is_none());
    let with_one_output = not_ends.iter().filter(|&&place| game.taken[place] == 1).count();
    let not_starts = all_where(&|place| !starts.contains(&place) && !places[place].asynchronous);
    let with_one_input = not_starts.iter().filter(|&&place| game.given[place] == 1).count();
    let asynchronous = all_where(&|place| places[place].asynchronous && ordered.circuit_of[place].is_none());
    let in_time = asynchronous.iter().filter(|place| !game.lacking.contains(place)).count();
    let stuck = game.lacking.iter().filter(|&&place| !places[place].asynchronous).count();
    let left = all_where(&|place| !places[place].asynchronous && game.given[place] > game.taken[place]);

    let finding = |property, holds, evidence| Finding { property, holds, evidence };
    [
        finding(
            Property::OneStartAndEnd,
            starts.len() == 1 && ends.len() == 1,
            format!("there is {} and {}", counted(starts.len(), "Start"), counted(ends.len(), "End")),
        ),
        finding(
            Property::OneWayOut,
            with_one_output == not_ends.len(),
            format!(
                "End and background circuits apart, {with_one_output} of {} have exactly one output transition",
                counted(not_ends.len(), "place")
            ),
        ),
        finding(
            Property::FiresAlike,
            in_time == asynchronous.len(),
            format!(
                "in the order below, {in_time} of {} are given before they are taken (the checker shows it for every order)",
                counted(asynchronous.len(), "asynchronous token")
            ),
        ),
        finding(
            Property::OneWayIn,
            with_one_input == not_starts.len(),
            format!(
                "Start apart, {with_one_input} of {} have exactly one input transition",
                counted(not_starts.len(), "synchronous place")
            ),
        ),
        finding(
            Property::EachFiresOnce,
            stuck == 0 && left == ends,
            format!(
                "firing {} once each, in the order below, finds {} missing and leaves {} marked",
                counted(ordered.order.len(), "transition"),
                counted(stuck, "token"),
                if left == ends { "only End".to_owned() } else { counted(left.len(), "place") }
            ),
        ),
    ]
}

fn play(ordered: &OrderedNet, starts: &[PlaceId]) -> Game {
    let mut game =
        Game { given: ordered.net.per_place(0), taken: ordered.net.per_place(0), lacking: Vec::new() };
    starts.iter().for_each(|&start| game.given[start] += 1);
    for transition in ordered.order.iter().map(|&id| &ordered.net.transitions[id]) {
        let stopped = transition.stops.iter().filter(|place| !transition.inputs.contains(place));
        let asked = transition.inputs.iter().chain(stopped);
        for &place in asked.filter(|&&place| ordered.circuit_of[place].is_none()) {
            if game.given[place] <= game.taken[place] {
                game.lacking.push(place);
            }
            game.taken[place] += 1;
        }
        transition.outputs.iter().for_each(|&place| game.given[place] += 1);
    }
    game
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::net::{Net, Place, StepId, Transition};

    /// Start, an asynchronous place beside a synchronous one, and End; with its verdicts after a change.
    fn verdicts(change: impl FnOnce(&mut OrderedNet)) -> [bool; 5] {
        let still = Place::new(StepId::SCENARIO, Medium::Bitmap);
        let places = vec![
            Place::new(StepId::SCENARIO, Medium::Start),
            still.clone(),
            Place { asynchronous: true, ..still },
            Place::new(StepId::SCENARIO, Medium::End),
        ];
        let transition = |inputs: &[usize], outputs: &[usize]| Transition {
            inputs: inputs.iter().map(|&id| id.into()).collect(),
            outputs: outputs.iter().map(|&id| id.into()).collect(),
            ..Transition::default()
        };
        let transitions = vec![transition(&[0], &[1, 2]), transition(&[1, 2], &[3])].into();
        let net = Net { step: StepId::SCENARIO, places: places.into(), transitions, ..Net::default() };
        let mut ordered = OrderedNet {
            net,
            order: vec![0.into(), 1.into()],
            bounds: PerPlace::new(),
            circuits: Vec::new(),
            circuit_of: vec![None; 4].into(),
            obstacles: Vec::new(),
        };
        change(&mut ordered);
        findings(&ordered).map(|finding| finding.holds)
    }

    #[test]
    fn each_property_can_be_found_not_to_hold() {
        assert_eq!(verdicts(|_| {}), [true; 5]);
        assert!(!verdicts(|ordered| ordered.net.places.raw[1].medium = Medium::Start)[0]);
        let never_taken = verdicts(|ordered| ordered.net.transitions.raw[1].inputs = vec![1.into()].into());
        assert_eq!(never_taken, [true, false, true, true, true]);
        let never_given = verdicts(|ordered| ordered.net.transitions.raw[0].outputs = vec![1.into()].into());
        assert_eq!(never_given, [true, true, false, true, true]);
        assert!(!verdicts(|ordered| ordered.net.transitions.raw[0].outputs.push(3.into()))[3]);
        assert_eq!(verdicts(|ordered| ordered.order.reverse()), [true, true, false, true, false]);
    }
}
