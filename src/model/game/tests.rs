//! Holds the token game and the engine in lock step, for random scripts and random presses.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use fastrand::Rng;

use super::{Board, CountdownSource, GameState, GameToken, TokenGame};
use crate::base::effort::Budget;
use crate::base::fuzzing::rounds;
use crate::base::time::Time;
use crate::model::engine::tests::script::{Controls, Generator, Repertoire, SIGNALS};
use crate::model::engine::{Deferral, Engine, Input, Program, Site, Target};
use crate::model::net::{Limit, Medium, Repeat, Strategy, Until};

const HORIZON: Time = Time::seconds(90);

/// Where the tokens are, which of their places play, and which of those wait for the viewer.
#[derive(Debug, PartialEq)]
struct Positions {
    tokens: BTreeSet<Site>,
    playing: BTreeSet<Site>,
    waiting: BTreeSet<Site>,
    is_over: bool,
}

fn view_of_the_game(board: &Board, state: &GameState) -> Positions {
    let sites = |passes: &dyn Fn(&GameToken) -> bool| {
        let sites = state.tokens.iter().filter(|token| passes(token)).map(GameToken::site);
        sites.filter(|site| board.followed.contains(site)).collect()
    };
    Positions {
        tokens: sites(&|_| true),
        playing: sites(&GameToken::is_playing),
        waiting: sites(&|token| token.is_waiting(board)),
        is_over: state.is_over,
    }
}

fn view_of_the_engine(engine: &Engine, followed: &HashSet<Site>, at: Time) -> Positions {
    let is_followed = |site: &Site| followed.contains(site);
    let spans = engine.spans(at..=at, usize::MAX, |site| is_followed(&site)).whole().unwrap().into_iter();
    Positions {
        tokens: engine.marking(at).tokens.iter().map(|token| token.site()).filter(is_followed).collect(),
        playing: spans.filter(|(_, span)| span.contains(&at)).map(|(site, _)| site).collect(),
        waiting: engine.snapshot(at).waits.iter().map(|wait| wait.site).filter(is_followed).collect(),
        is_over: engine.end() <= at,
    }
}

/// Most presses fall on whole seconds, where they tie with the countdowns.
fn random_presses(program: &Program, random: &mut Rng) -> BTreeMap<Time, Input> {
    let keys = ["next", "next", "a", "b", "b", "c", "x", "x", "y"].map(|key| Input::Key(key.into()));
    let steps = Vec::from_iter(program.sites().map(|site| program.place(site).step));
    let (mut presses, mut at, pace) = (BTreeMap::new(), Time::ZERO, random.u64(2..14));
    while at < HORIZON {
        at += Time::seconds(1).times(random.u64(1..pace));
        let step = *random.choice(&steps).unwrap();
        let input = match random.u8(..8) {
            0 => Input::Pick(Target::Option { question: step, branch: random.usize(..3) }),
            1 => Input::Pick(Target::Exit { step, index: random.usize(..3) }),
            2 => Input::Key(random.choice(SIGNALS).unwrap().into()),
            _ => random.choice(&keys).unwrap().clone(),
        };
        presses.insert(at - Time::millis(300).times(random.u64(..4) / 3), input);
    }
    presses
}

/// Every construct of a net, and whether the place at `site` has it.
fn constructs(program: &Program, site @ (net, id): Site) -> [(&'static str, bool); 36] {
    let (ordered, place) = (&program.nets[net], program.place(site));
    let taker = &ordered.net.transitions[ordered.bounds[id].taker];
    let circuit = ordered.circuit(id);
    let choice = if let Medium::Choice(choice) = &place.medium { Some(choice) } else { None };
    let (waiting, idle) = (place.waiting(), place.waiting().and_then(|waiting| waiting.idle));
    let defers = |how| program.deferrals(site).iter().any(|&(_, deferral)| deferral == how);
    let show = choice.and_then(|choice| choice.show);
    let option = program.owners[net].and_then(|owner| match &program.place(owner).medium {
        Medium::Choice(choice) => choice.branches.iter().find(|branch| branch.net == net),
        _ => None,
    });
    [
        ("a ring", circuit.is_some_and(|circuit| circuit.is_ring)),
        ("a chain", circuit.is_some_and(|circuit| !circuit.is_ring)),
        ("a wait on a circuit", circuit.is_some() && waiting.is_some()),
        ("a backdrop", matches!(place.medium, Medium::Backdrop(_))),
        ("a crossfade", ordered.net.places.iter().any(|place| matches!(place.medium, Medium::Crossfade(_)))),
        ("a sound", matches!(place.medium, Medium::Wave(_))),
        ("a held picture", place.keeps_picture || cfg!(not(feature = "video"))),
        ("a show with waits", show.is_some_and(|show| program.has_waits(show))),
        ("a show with waits under idle", idle.is_some() && show.is_some_and(|show| program.has_waits(show))),
        ("a third option", choice.is_some_and(|choice| choice.branches.len() > 2)),
        ("again", choice.is_some_and(|choice| choice.branches.iter().any(|branch| branch.again))),
        ("no way out", choice.is_some_and(|choice| !choice.has_a_way_out())),
        ("a long repeat", matches!(place.repeat, Repeat::Count(4..))),
        ("an endless holder", place.repeat == Repeat::Forever && place.holds && place.limit.is_none()),
        ("for", matches!(place.limit, Some(Limit::For(_)))),
        ("until", matches!(place.limit, Some(Limit::Until(_)))),
        ("until a signal", waiting.is_some_and(|waiting| matches!(waiting.until, Until::Signal(_)))),
        (
            "until a signal or next",
            waiting.is_some_and(|waiting| matches!(waiting.until, Until::SignalOrNext(_))),
        ),
        ("an exit on a signal", place.exits.iter().any(|exit| exit.key.as_deref() == Some("bell"))),
        ("padding", place.limit.is_some() && matches!(place.medium, Medium::Net(_))),
        ("delay", place.delay > Time::ZERO),
        ("async", place.asynchronous),
        ("exit", place.has_exits()),
        ("several exits", place.exits.len() > 1),
        ("an exit with to", place.exits.iter().any(|exit| exit.to.is_some())),
        ("an option that only to leads to", option.is_some_and(|option| !option.is_offered)),
        (
            "to from an option with waits",
            place.exits.iter().any(|exit| exit.to.is_some()) && program.has_waits_inside(place),
        ),
        ("idle", idle.is_some()),
        ("idle beside a narration", idle.is_some_and(|idle| idle.narration.is_some())),
        ("a step that leads to a clip", defers(Deferral::Throughout)),
        ("passes that have waits and clips", defers(Deferral::Passes)),
        ("timeout", waiting.is_some_and(|waiting| waiting.timeout.is_some())),
        ("at_least", waiting.is_some_and(|waiting| waiting.at_least > Time::ZERO)),
        ("sync: first", taker.strategy == Strategy::First),
        ("a master", matches!(taker.strategy, Strategy::Master(_))),
        ("grace", taker.grace > Time::ZERO),
    ]
}

/// Plays the game from one instant to the next, and gives the places that have played.
fn play_in_step(
    board: &Board,
    engine: &Engine,
    mut presses: BTreeMap<Time, Input>,
    about: &str,
) -> BTreeSet<Site> {
    let budget = Budget::new(u64::MAX);
    let mut outcome = TokenGame::begin(board, &budget).ok().unwrap();
    let (mut now, mut deadlines, mut played) = (Time::ZERO, Vec::new(), BTreeSet::new());
    loop {
        let deadline = |origin: &CountdownSource| match *origin {
            CountdownSource::Kept(index) => deadlines[index],
            CountdownSource::Started(length) => now + length,
        };
        deadlines = Vec::from_iter(outcome.origins.iter().map(deadline));
        let next = deadlines.iter().copied().chain(presses.keys().next().copied()).fold(HORIZON, Time::min);
        let (state, view) = (&outcome.state, view_of_the_game(board, &outcome.state));
        for at in [now, next - Time::TICK] {
            assert_eq!(view, view_of_the_engine(engine, &board.followed, at), "at {at}, {about}");
        }
        played.extend(view.playing);
        if state.is_over || next == HORIZON {
            return played;
        }
        now = next;
        let countdowns = state.countdowns.iter().zip(&deadlines);
        let due = Vec::from_iter(countdowns.filter(|(_, at)| **at == now).map(|(&countdown, _)| countdown));
        let effect = presses.remove(&now).map(|input| state.effect_of(board, &input, &due));
        outcome = TokenGame::play(board, &budget, state, &due, effect.as_ref()).ok().unwrap();
    }
}

#[test]
fn the_tokens_of_the_game_are_the_marking_of_the_engine_at_every_instant() {
    let mut counts = BTreeMap::new();
    for seed in 0..rounds(800) {
        let mut random = Rng::with_seed(seed);
        let script = Generator::script(seed, 1 + seed as u32 % 3, Repertoire::Everything);
        let script = if seed % 2 == 0 { script } else { script.with_jumps(seed) };
        let (show, text) = match seed % 5 {
            0 => script.load_with("controls: kiosk, ", "", Controls::Installation),
            1 => script.load_with("", "", Controls::Installation),
            _ => script.load(""),
        };
        let program = &show.program;
        // The game leaves out what does not bear on the places that it follows, so it is also tried on a few.
        for one_in in [1, 1, 8] {
            // A crossfade has no part in the marking.
            let is_followed = |&site: &Site| {
                !matches!(program.place(site).medium, Medium::Crossfade(_)) && random.u8(..one_in) == 0
            };
            let board = Board::new(program, program.sites().filter(is_followed).collect());
            let (mut engine, presses) = (Engine::new(program.clone()), random_presses(program, &mut random));
            presses.iter().for_each(|(&at, input)| engine.replay(at, input.clone()));
            let inputs = Vec::from_iter(presses.iter().map(|(at, input)| format!("{at}={input:?}")));
            let played = play_in_step(&board, &engine, presses, &format!("seed {seed}, {inputs:?}\n{text}"));
            let forms = ["net:", "after:"].map(|key| (key, text.contains(key)));
            for (name, has_it) in played.iter().flat_map(|&site| constructs(program, site)).chain(forms) {
                counts.entry(name).or_insert(BTreeSet::new()).extend(has_it.then_some(seed));
            }
        }
    }
    for (name, seeds) in counts {
        assert!(seeds.len() >= 10, "only {} scripts played {name}", seeds.len());
    }
}
