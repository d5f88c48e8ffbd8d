//! The figures of the sources, and the classic models.

use serde_json::json;

use super::Bench;

#[test]
fn the_resend_protocol_has_its_published_properties() {
    let bench = Bench::new();
    bench.expect(
        "analyze resend.net --live --incidence --invariants",
        json!({
            "places": 10, "transitions": 10, "bounded": true, "states": 13, "edges": 22, "max_tokens": 1,
            "safe": true, "deadlock": false, "quasi_live": true, "live": true, "reversible": true,
            "rank": 7, "conservative": true, "consistent": true,
            // The paper's first two, and its first less its third.
            "p_invariants": [
                {"p1": 1, "p2": 1, "p3": 1, "p5": 1, "p6": 1, "p8": 1, "p10": 1},
                {"p1": 1, "p7": 1, "p8": 1},
                {"p3": 1, "p4": 1, "p9": 1},
            ],
            // They add up to (1 2 2 2 2 1 1 1 1 2).
            "t_invariants": [
                {"t1": 1, "t2": 1, "t3": 1, "t4": 1, "t5": 1, "t6": 1, "t7": 1},
                {"t2": 1, "t3": 1, "t4": 1, "t5": 1, "t9": 1, "t10": 1},
                {"t8": 1, "t10": 1},
            ],
        }),
    );
    bench.expect(
        "analyze resend.net --without t10",
        json!({"deadlock": true, "deadlock_sequence": ["t1", "t8"]}),
    );
}

#[test]
fn a_time_out_must_outlast_the_round_trip() {
    let bench = Bench::new();
    assert_eq!(bench.json("analyze resend-timed.net --timed")["holding_times"]["p7"], 3.0 + 2.0 + 4.0 + 1.0);
    for (timeout, dead) in [("10", json!([])), ("10.001", json!(["timeout"]))] {
        bench.write(
            "timeout.net",
            bench.read("resend-timed.net") + &format!("tr timeout [{timeout},w[ p7 ->"),
        );
        bench.expect("analyze timeout.net --timed", json!({"dead_transitions": dead}));
    }
}

#[test]
fn state_classes_are_counted_as_tina_does() {
    Bench::new()
        .expect("analyze ifip.net --timed", json!({"classes": 12, "class_edges": 29, "deadlock": false}));
}

#[test]
fn readers_and_writers_grow_with_the_processes() {
    let bench = Bench::new();
    for (processes, states, edges) in [(1, 6, 7), (2, 19, 36), (3, 45, 107), (5, 161, 480)] {
        let command = format!("analyze readers-writers.net --marking p1={processes}");
        bench.expect(&command, json!({"states": states, "edges": edges, "max_tokens": processes}));
    }
    bench.expect("analyze readers-writers.net --marking 2,0,0,0,1,0,0", json!({"states": 19}));
}

#[test]
fn the_tree_of_an_unbounded_net_has_omegas() {
    let bench = Bench::new();
    let tree = "
  p1 p3
  └─ t3 → p1 p4
     └─ t2 → p1 p2*ω p3
        ├─ t1 → p1 p2*ω  (deadlock)
        └─ t3 → p1 p2*ω p4
           └─ t2 → p1 p2*ω p3  (repeat)
";
    assert!(bench.text("analyze omega.net --tree").ends_with(tree));
    bench.expect(
        "analyze omega.net",
        json!({"bounded": false, "states": null, "edges": null, "max_tokens": null, "safe": false,
               "deadlock": true, "unbounded_places": ["p2"]}),
    );
    let report = bench.json("analyze omega.net --tree --matrix --tables");
    let leaf = json!({"parent": 2, "transition": "t1", "marking": {"p1": 1, "p2": "omega"}, "repeat": false, "deadlock": true});
    assert_eq!(report["tree"][3], leaf);
    assert_eq!(report["matrix"]["rows"][2], json!([[], [], [], ["t1"], ["t3"]]));
    let tables = &report["tables"];
    assert_eq!(tables["p_t"][7], json!({"marked": ["p1", "p2", "p3"], "enabled": ["t1", "t3"]}));
    assert_eq!(tables["t_p"][1], json!({"fired": ["t1"], "change": {"p2": -1, "p3": -1}}));
    assert_eq!(tables["t_t"][2], json!({"fired": ["t2"], "enabled": ["t3"]}));
    assert_eq!(tables["p_p"][4], json!({"marked": ["p3"], "change": {"p3": -1, "p4": 1}}));
}

#[test]
fn the_quiz_is_as_compact_as_in_the_paper() {
    let report = Bench::new().text("analyze quiz.net --compactness");
    assert!(report.ends_with("0.233, from 9 markings whose distances add up to 514\n"), "{report}");
}

#[test]
fn the_multimedia_net_has_the_matrix_of_the_paper() {
    let rows = json!([[-1, 1, 1, 0, 0, 0], [0, -1, -1, 1, 1, 0], [0, 0, 0, -1, -1, 1], [1, 0, 0, 0, 0, -1]]);
    assert_eq!(Bench::new().json("analyze multimedia.net --incidence")["incidence"]["rows"], rows);
}

#[test]
fn reductions_fold_fuzzy_times_into_one() {
    let bench = Bench::new();
    let report = bench.json("analyze lesson.net --reduce -o small.net");
    let first = json!({"rule": "parallel places", "removed": ["playing", "played", "answer", "music"],
                       "added": ["answer&music [12,12,12,20]"]});
    assert_eq!(report["reductions"][0], first);
    assert!(bench.read("small.net").ends_with("[27,37,47,85] ready -> done\n"));
}

#[test]
fn the_classic_models_show_what_they_say() {
    let bench = Bench::new();
    for (name, states, deadlock, live) in [
        ("sequence", Some(4), true, Some(false)),
        ("fork-join", Some(6), true, Some(false)),
        ("conflict", Some(3), true, Some(false)),
        ("bounded-buffer", Some(16), false, Some(true)),
        ("producer-consumer", None, false, None),
        ("mutex", Some(8), false, Some(true)),
        ("philosophers", Some(11), false, Some(true)),
        ("philosophers-deadlock", Some(82), true, Some(false)),
        ("vending-machine", Some(10), false, Some(true)),
        ("pin-entry", Some(11), true, Some(false)),
    ] {
        bench.expect(
            &format!("analyze {name}.net --live"),
            json!({"states": states, "deadlock": deadlock, "live": live}),
        );
    }
}

#[test]
fn a_search_that_is_cut_short_guesses_nothing() {
    let bench = Bench::new();
    bench.expect(
        "analyze resend.net --live --tree --max-states 3",
        json!({"bounded": null, "states": null, "edges": null, "max_tokens": null, "safe": null, "deadlock": null,
               "quasi_live": null, "live": null, "reversible": null, "tree": null, "stopped": "max-states"}),
    );
    bench.expect("analyze ifip.net --timed --max-states 11", json!({"classes": null, "holding_times": null}));
    bench
        .expect("analyze sequence.net --marking ready=1000 --max-memory 1", json!({"stopped": "max-memory"}));
}
