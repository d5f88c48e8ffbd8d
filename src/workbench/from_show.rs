//! A show's nets as one plain net, with time left out.
//!
//! A plain net cannot take a token from wherever it is. But every net of a show is proved to reach its
//! end, so a cut is the same as running on to that end in no time.

use std::collections::HashMap;

use super::net::{Net, Transition};
use crate::model::net::{Choice, Medium, NetId, PerPlace, PlaceId};
use crate::show::Show;

/// Where a token enters what a place has become, and where it leaves.
#[derive(Clone, Copy, Default)]
struct EntryAndExit {
    entry: usize,
    exit: usize,
}

struct Converter<'a> {
    show: &'a Show,
    plain: Net,
    /// How often each name has been given.
    uses: HashMap<String, usize>,
}

pub fn from_show(show: &Show, name: &str) -> Net {
    let plain = Net { name: name.to_owned(), ..Net::default() };
    let mut converter = Converter { show, plain, uses: HashMap::new() };
    let EntryAndExit { entry, exit } = converter.net(show.program.root(), "");
    converter.plain.places[entry].tokens = 1;
    converter.plain.end = Some(converter.plain.places[exit].name.clone());
    converter.plain
}

impl Converter<'_> {
    fn net(&mut self, id: NetId, prefix: &str) -> EntryAndExit {
        let proved = &self.show.program.nets[id];
        let way: PerPlace<EntryAndExit> =
            proved.net.places.keys().map(|place| self.place(id, place, prefix)).collect();
        for (transition, name) in proved.net.transitions.iter().zip(self.show.transition_names(id)) {
            let is_last = |&&place: &&PlaceId| {
                proved.circuit(place).is_none_or(|circuit| circuit.places.last() == Some(&place))
            };
            let taken = transition.inputs.iter().chain(transition.stops.iter().filter(is_last));
            let inputs: Vec<usize> = taken.map(|&place| way[place].exit).collect();
            let outputs: Vec<usize> = transition.outputs.iter().map(|&place| way[place].entry).collect();
            self.transition(format!("{prefix}{name}"), &inputs, &outputs, None);
        }
        let mut own = EntryAndExit::default();
        for (place, way) in proved.net.places.iter().zip(way) {
            match place.medium {
                Medium::Start => own.entry = way.entry,
                Medium::End => own.exit = way.exit,
                _ => {}
            }
        }
        own
    }

    fn place(&mut self, net: NetId, id: PlaceId, prefix: &str) -> EntryAndExit {
        let (place, name) = (&self.show.program.nets[net].net.places[id], self.show.place_name(net, id));
        match &place.medium {
            Medium::Net(inner) | Medium::Backdrop(inner) => {
                let way = self.net(*inner, &format!("{name}/"));
                if place.repeat.count() > 1 {
                    // Against the way out, this gives a simulation the right number of passes on average.
                    let odds = (place.repeat.count() < u64::MAX).then(|| (place.repeat.count() - 1) as f64);
                    self.transition(format!("{name}/again"), &[way.exit], &[way.entry], odds);
                }
                way
            }
            Medium::Choice(choice) => self.question(choice, &name),
            _ => self.single(format!("{prefix}{name}")),
        }
    }

    fn question(&mut self, choice: &Choice, name: &str) -> EntryAndExit {
        const LEAST_CHANCE: f64 = 1e-9;
        let asking = match choice.show {
            Some(show) => self.net(show, &format!("{name}/")),
            None => self.single(name.to_owned()),
        };
        let exit = self.single(format!("{name}/answered")).exit;
        let mut options = Vec::new();
        for (branch, number) in choice.branches.iter().zip(1..) {
            let option =
                format!("{name}/{}", branch.key.as_deref().map_or(format!("{number}"), str::to_owned));
            let way = self.net(branch.net, &format!("{option}/"));
            let chance = branch.chance.max(LEAST_CHANCE);
            if branch.is_offered {
                self.transition(option.clone(), &[asking.exit], &[way.entry], Some(chance));
            }
            let next = if branch.again { asking.entry } else { exit };
            self.transition(format!("{option}/done"), &[way.exit], &[next], None);
            options.push((option, way));
        }
        for (branch, (option, way)) in choice.branches.iter().zip(&options) {
            for to in self.show.program.jumps(branch) {
                let name = format!("{option}/to-{}", to + 1);
                self.transition(name, &[way.exit], &[options[to].1.entry], Some(LEAST_CHANCE));
            }
        }
        if !choice.has_a_way_out() {
            self.transition(format!("{name}/idle"), &[asking.exit], &[exit], None);
        }
        EntryAndExit { entry: asking.entry, exit }
    }

    fn single(&mut self, name: String) -> EntryAndExit {
        let name = self.unique(name);
        let place = self.plain.add_place(name, 0);
        EntryAndExit { entry: place, exit: place }
    }

    fn transition(&mut self, name: String, inputs: &[usize], outputs: &[usize], chance: Option<f64>) {
        let arcs = |places: &[usize]| places.iter().map(|&place| (place, 1)).collect();
        let named = Transition::named(self.unique(name));
        let (inputs, outputs) = (arcs(inputs), arcs(outputs));
        self.plain.transitions.push(Transition { inputs, outputs, chance, ..named });
    }

    fn unique(&mut self, name: String) -> String {
        let uses = self.uses.entry(name.clone()).or_default();
        *uses += 1;
        match *uses {
            1 if !name.is_empty() => name,
            count => self.unique(format!("{name}~{count}")),
        }
    }
}
