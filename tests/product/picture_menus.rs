//! Menus whose options have a picture and a label.

use serde_json::{Value, json};

use crate::support::Folder;

const LANDSCAPE: [u32; 2] = [1280, 720];
const PORTRAIT: [u32; 2] = [1080, 1920];
const LABELS: [&str; 4] = ["Plough", "Threshing flail", "Seed drill", "Cider press"];

/// Writes a menu under a title. Only the sixth option has a step, so that a review has few ways to follow.
fn write_menu(folder: &Folder, stage: [u32; 2], count: usize, labels: &[&str]) {
    folder.image("photo.png", [200, 150], [255, 0, 0]);
    let option = |number: usize| {
        let label = format!("{} {number}", labels[number % labels.len()]);
        let play = if number == 5 { json!([{"id": "sixth", "wait": 1}]) } else { json!([]) };
        json!({"label": label, "image": "photo.png", "play": play})
    };
    let question = json!({"show": [{"slide": "# Museum"}], "timeout": 2, "choose": Vec::from_iter((0..count).map(option))});
    folder.write("show.yaml", json!({"stage": {"size": stage}, "play": [question]}).to_string());
}

fn audiences_findings(folder: &Folder) -> Vec<Value> {
    folder.mpn(&["check", "--audience", "--json", "show.yaml"]).json()["diagnostics"]
        .as_array()
        .unwrap()
        .clone()
}

#[test]
fn a_full_menu_can_be_read_and_one_that_is_too_full_is_told_so() {
    let folder = Folder::new();
    let long = ["Wooden swing plough from York, 1840"];
    for (stage, count, labels) in [
        (LANDSCAPE, 12, &long[..]),
        (LANDSCAPE, 30, &LABELS),
        (PORTRAIT, 12, &LABELS),
        (PORTRAIT, 20, &LABELS),
    ] {
        write_menu(&folder, stage, count, labels);
        assert_eq!(audiences_findings(&folder), [""; 0], "{stage:?} {count}");
    }
    write_menu(&folder, LANDSCAPE, 70, &LABELS);
    let [finding] = &audiences_findings(&folder)[..] else { panic!("one warning goes for the whole menu") };
    assert!(finding["code"] == "too-small" && finding["hint"].as_str().unwrap().contains("fewer options"));
}

#[test]
fn twelve_buttons_keep_their_places_with_larger_pictures_and_labels_beside_them() {
    let folder = Folder::new();
    write_menu(&folder, LANDSCAPE, 12, &LABELS);
    // These are just inside two corners of the sixth button, and just outside them.
    for (touch, is_taken) in [("366,409", true), ("634,528", true), ("362,409", false), ("634,532", false)] {
        let timeline =
            folder.mpn(&["timeline", "--json", "show.yaml", "--input", &format!("1=@{touch}")]).ok();
        assert_eq!(timeline.stdout.contains("sixth"), is_taken, "{touch}");
    }
    let picture = folder.picture("show.yaml", 0.0, LANDSCAPE, &[]);
    let across_the_first = || (84..354).map(|x| picture.get_pixel(x, 338).0);
    assert!(across_the_first().filter(|&pixel| pixel == [255, 0, 0]).count() > 100);
    assert!(across_the_first().skip(135).any(|[_, green, _]| green > 200));
}
