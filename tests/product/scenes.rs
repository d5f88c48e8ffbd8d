//! The scenes that `mpn timeline --json` lists.

use serde_json::{Value, json};

use crate::support::Folder;

fn scenes(steps: &str) -> Value {
    let folder = Folder::new();
    folder.write("part.yaml", "play: [{id: p, wait: 1s}, {id: q, wait: 1s}]");
    folder.write("show.yaml", format!("play: {steps}"));
    folder.mpn(&["timeline", "--json", "show.yaml"]).ok().json()["scenes"].take()
}

#[test]
fn a_scene_has_its_title_its_times_and_its_notes() {
    let steps = "[{id: a, text: One, for: 2s, notes: Smile}, {until: next, together: [{color: red}, {text: Two, notes: Breathe}]}]";
    assert_eq!(
        scenes(steps),
        json!([
            {"id": "a", "title": "One", "start": 0.0, "end": 2.0, "notes": "Smile", "section": null},
            {"id": null, "title": "Two", "start": 2.0, "end": 7.0, "notes": "Breathe", "section": null},
        ])
    );
}

#[test]
fn notes_come_from_the_groups_round_a_scene_and_the_steps_that_start_with_it() {
    let found =
        scenes("[{notes: Part, sequence: [{text: A, async: true, notes: Point}, {wait: 1s}, {wait: 1s}]}]");
    assert_eq!([&found[0]["notes"], &found[1]["notes"]], ["Part\n\nPoint", "Part"]);
}

#[test]
fn groups_give_way_to_their_holding_members() {
    let pair = "[{id: a, wait: 1s}, {id: b, wait: 1s}]";
    for (steps, expected) in [
        (format!("[{{sequence: [{{repeat: 3, sequence: {pair}}}]}}, {{id: c, wait: 1s}}]"), "a 0, b 1, c 6"),
        ("[{id: part, include: part.yaml}]".to_owned(), "part/p 0, part/q 1"),
        (format!("[{{together: [{{color: red}}, {{sequence: {pair}}}]}}]"), "a 0, b 1"),
        (format!("[{{sync: m, together: [{{wait: 9s}}, {{id: m, sequence: {pair}}}]}}]"), "a 0, b 1"),
        (format!("[{{id: g, together: [{{wait: 9s}}, {{sequence: {pair}}}]}}]"), "g 0"),
        (format!("[{{id: g, until: next, sequence: {pair}}}]"), "g 0"),
        (format!("[{{id: g, choose: [{{key: x, play: {pair}}}]}}]"), "g 0"),
        (format!("[{{async: true, sequence: {pair}}}, {{id: c, wait: 5s}}]"), "c 0"),
    ] {
        let found = scenes(&steps);
        let described =
            |scene: &Value| format!("{} {}", scene["id"].as_str().unwrap(), scene["start"].as_f64().unwrap());
        let found: Vec<String> = found.as_array().unwrap().iter().map(described).collect();
        assert_eq!(found.join(", "), expected, "{steps}");
    }
}

#[test]
fn a_title_has_the_score_that_its_scene_shows() {
    let question = "{show: [{text: \"So far ${score}\"}], choose: [{key: a, score: 2}, {key: b}]}";
    let found = scenes(&format!("[{question}, {{slide: \"# ${{score}} out of ${{best}}\", for: 1s}}]"));
    assert_eq!([&found[0]["title"], &found[1]["title"]], ["So far 0", "2 out of 2"]);
    let folder = Folder::new();
    folder.write("show.yaml", format!("play: [{question}, {{text: \"${{score}} won\", for: 1s}}]"));
    let chart = folder.mpn(&["timeline", "show.yaml"]).ok().stdout;
    assert!(chart.contains("2. 2 won") && !chart.contains('$'), "{chart}");
    assert_eq!(scenes("[{text: \"${score}\", for: 1s}]")[0]["title"], "${score}");
    let in_an_option = "[{choose: [{key: a, score: 1, play: [{text: \"${score} of ${best}\", for: 1s}]}]}]";
    assert_eq!(scenes(in_an_option)[0]["title"], "1 of 1");
}

#[test]
fn a_contact_sheet_shows_a_question_and_not_its_answer() {
    let folder = Folder::new();
    let question = "{show: [{color: blue}], choose: [{key: a, play: [{color: lime, for: 1h}]}]}";
    for scene in [question.to_owned(), format!("{{delay: 1s, together: [{question}, {{wait: 1s}}]}}")] {
        folder.write("show.yaml", format!("play: [{scene}]"));
        folder.mpn(&["render", "show.yaml", "--sheet", "-o", "sheet.png"]).ok();
        let sheet = image::open(folder.path("sheet.png")).unwrap().into_rgb8();
        assert_eq!(sheet[(180, 150)].0, [0, 0, 255], "{scene}");
    }
}

#[test]
fn play_and_render_take_a_scene_by_its_number_or_by_any_id_on_the_plan() {
    let folder = Folder::new();
    folder.write(
        "show.yaml",
        "transition: fade
play:
  - {color: red, until: next}
  - {id: group, sequence: [{id: green, color: lime, for: 1s}]}
  - choose: [{key: a}, {key: b, play: [{id: aside, color: white, for: 1s}]}]
  - {id: last, color: blue, for: 1s, fade_in: 0.8s}",
    );
    let render =
        |flags: &[&str]| folder.mpn(&[&["render", "show.yaml", "-o", "a.png", "--scene"], flags].concat());
    for (flags, color) in [
        (&["1"][..], [255, 0, 0]),
        (&["2"], [0, 255, 0]),
        (&["group"], [0, 255, 0]),
        (&["last"], [0, 0, 255]),
        (&["aside", "--input", "1=next", "--input", "3=b"], [255; 3]),
    ] {
        render(flags).ok();
        assert_eq!(image::open(folder.path("a.png")).unwrap().into_rgb8()[(9, 9)].0, color, "{flags:?}");
    }
    render(&["0"]).fails(2, "has 4 scenes, counted from 1");
    render(&["5"]).fails(2, "there is no scene 5");
    render(&["gren"]).fails(2, "did you mean `green`?");
    render(&["aside"]).fails(2, "--input");
    render(&["1", "--at", "1"]).fails(2, "cannot be used with");
    render(&["1", "--sheet"]).fails(2, "a single .png");
    let played = folder.mpn(&["play", "show.yaml", "--headless", "--speed", "16", "--scene", "4"]).ok();
    assert_eq!(played.stdout, "   11.000  color  last\n");
}
