//! The sections that a PDF's outline names.

use serde_json::json;

use crate::pdf_file::{Page, pdf_with};
use crate::support::Folder;

/// The entries are objects from 14 on, and the first is at the top of the outline.
fn sections(entries: &[String]) -> serde_json::Value {
    let (folder, pages) = (Folder::new(), vec![Page::filled("1 1 1"); 5]);
    let catalogue = "/Outlines 13 0 R/Names<</Dests<</Names[(end)[11 0 R/Fit]]>>>>";
    let objects = [&["<</First 14 0 R>>".to_owned()], entries].concat();
    folder.write("deck.pdf", pdf_with(&pages, catalogue, &objects));
    folder.listed("deck.pdf", "scenes", "section")
}

#[test]
fn a_scene_is_in_the_innermost_section_that_began_last() {
    let entries = [
        "<</Title(Part)/Dest[5 0 R/Fit]/First 15 0 R/Next 17 0 R>>",
        "<</Title(<b>One</b>\\r\\n ${score})/Dest[5 0 R/Fit]/Next 16 0 R>>",
        "<</Title(On the web)/A<</S/URI/URI(https://example.org)>>>>",
        "<</Title<FEFF00DC0062>/A<</S/GoTo/D(end)>>/Next 18 0 R>>",
        "<</Title( )/Dest[9 0 R/Fit]>>",
    ];
    let one = "<b>One</b> ${score}";
    assert_eq!(sections(&entries.map(str::to_owned)), json!([null, one, one, one, "Üb"]));
}

#[test]
fn an_outline_that_runs_in_a_circle_or_is_very_deep_is_read_all_the_same() {
    let circle = "<</Title(Round)/Dest[3 0 R/Fit]/Next 14 0 R/First 13 0 R>>".to_owned();
    assert_eq!(sections(&[circle])[4], "Round");
    let deep = (15..30_000).map(|next| format!("<</Title(Deep)/Dest[3 0 R/Fit]/First {next} 0 R>>"));
    assert_eq!(sections(&Vec::from_iter(deep))[4], "Deep");
}
