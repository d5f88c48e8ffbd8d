//! What a scenario with mistakes still gives to an editor: its script, and edits that mend it.

use std::path::Path;

use crate::base::diagnostic::SourceId;
use crate::show::{Loaded, Loader};

fn load(text: &str) -> Loaded {
    Loader::default().load_text(text, &Path::new(env!("CARGO_MANIFEST_DIR")).join("media"))
}

#[test]
fn the_edits_of_its_diagnostics_mend_a_scenario() {
    let right = "title: é\nplay:\n  - {id: first, image: field.svg, fit: cover, until: next}\n  - {color: navy, after: first, for: 1} # é";
    for (word, slip) in [
        ("title", "titel"),
        ("for", "duration"),
        ("field.svg", "feild.svg"),
        ("field.svg", "'FIELD.svg'"),
        ("cover", "covre"),
        ("next", "\"nxet\""),
        ("navy", "navi"),
        ("after: first", "after: frist"),
    ] {
        let loaded = load(&right.replace(word, slip));
        let edits = loaded.diagnostics.iter().flat_map(|found| &found.edit);
        assert_eq!(loaded.sources[SourceId::OUTERMOST].edited(edits), right, "{slip}");
    }
    assert_eq!(load(right).diagnostics, []);
}

#[test]
fn a_script_outlasts_its_mistakes_and_a_syntax_error_is_reported_alone() {
    for (last_step, codes) in
        [("{wait: soon}", &["no-duration", "bad-value"][..]), ("{wait: 'open", &["syntax"])]
    {
        let loaded =
            load(&format!("play:\n  - {{text: One}}\n  - {{image: field.svg, for: 1}}\n  - {last_step}"));
        assert_eq!(Vec::from_iter(loaded.diagnostics.iter().map(|found| found.code.name())), codes);
        assert_eq!([1, 2].map(|step| loaded.scripts[0].label(step.into())), ["One", "field.svg"]);
        assert!(loaded.lineup.is_none());
    }
}
