//! The code actions that mend a mistake.

use super::{Editor, list, with_media};

#[test]
fn each_hint_that_is_an_edit_is_offered_and_mends_its_fault() {
    let folder = with_media();
    folder.write("a.md", "# One\n\nWords\n");
    folder.write("a.pdf", crate::pdf_file::pdf(&[crate::pdf_file::Page::filled("1 0 0")]));
    folder.write("list.csv", "title\nOne\n");
    let mut editor = Editor::start(&folder);
    let net = "net:\n  places: {begin: start, done: end}\n  transitions: {t: {in: [begin], out: [done]}}";
    let question = "play:\n  - {choose: [{label: Yes}, {label: Never}], timeout: 1s, default: Never}";
    let settings = "settings: {lang: [english, french]}\nplay:\n  - {text: '${lang}', for: 1s, exit: {key: f, set: {lang: french}}}";
    let rows = "play:\n  - {rows: list.csv, as: {text: 'A ${row.title}', for: 1s}}";
    // Each case is a right text, some words of it, and what is typed in their place.
    let cases = [
        ("play:\n  - {text: é, for: 2s}", "for", "fro"),
        ("play:\n  - {text: é, for: 3s}", ", for: 3s", ""),
        ("play:\n  - {text: [a, b], for: 3s}", ", for: 3s", ""),
        ("settings: {lang: [en, fr]}\nplay:\n  - {text: {en: A, fr: B}, for: 3s}", ", for: 3s", ""),
        ("x-a: &a {text: A}\nplay:\n  - {<<: *a, for: 1s}\n  - {<<: *a, for: 3s}", ", for: 3s", ""),
        ("play:\n  - image: field.svg # a, b\n    for: 3s\n  - wait: 1s", "\n    for: 3s", ""),
        ("play:\n- slide: |\n    # One\n\n    Two\n  for: 8s\n\n# Next\n- wait: 1s\n", "\n  for: 8s", ""),
        ("play:\n  - text:\n    - One\n    - Two\n    for: 3s\n", "\n    for: 3s", ""),
        ("play:\r\n  - text: One\r\n    for: 3s\r\n", "\r\n    for: 3s", ""),
        ("play:\n  - {text: A, exit: {key: h}, until: next}", ", until: next", ""),
        ("play:\n  - {text: A, until: next, timeout: 2s}", "timeout", "for"),
        ("play:\n  - {wait: 1.5}", "1.5", "1,5"),
        ("play:\n  - {text: 'Hello, world', for: 1s}", "'Hello, world'", "Hello, world"),
        ("play:\n  - wait: 1s", "wait: 1s", "wait:1s"),
        ("play:\n  - text: 'Note: this'\n    for: 1s", "'Note: this'", "Note: this"),
        ("play:\n  - color: '#ff0000'\n    for: 1s", "'#ff0000'", "#ff0000"),
        ("play:\n  - text: 'Question #1'\n    for: 1s", "'Question #1'", "Question #1"),
        ("play:\n  - wait: 1s", "  -", "\t-"),
        ("play:\n  - wait: 1s", "- ", "-\u{a0}"),
        ("timezone: Europe/Paris\nplay: [{wait: 1s}]", "Paris", "Parsi"),
        ("play:\n  - deck: a.md", "deck", "include"),
        ("play:\n  - {deck: 'a.md', for: 9s}", "deck", "slide"),
        ("play:\n  - pdf: a.pdf", "pdf", "include"),
        ("play:\n  - pdf: a.pdf", "pdf", "deck"),
        ("play:\n  - {pdf: a.pdf, pages: 1}", "pages", "page"),
        ("play:\n  - {image: field.svg, narration: plough.wav}", "narration", "audio"),
        ("play:\n  - {text: A, for: 3s}", "for", "until"),
        ("play:\n  - {image: field.svg, for: 1s}", "field.svg", "“field.svg”"),
        (net, "[done]", "[dome]"),
        (question, "default: Never", "default: Nevre"),
        (settings, "${lang}", "${lnag}"),
        (settings, "{lang: french}", "{lang: frnech}"),
        (settings, "{lang: french}", "{lnag: french}"),
        (rows, "row.title", "row.titel"),
    ];
    for (right, words, slip) in cases {
        let wrong = right.replacen(words, slip, 1);
        editor.set("show.yaml", &wrong);
        let mut asked = editor.about("show.yaml", 0);
        asked["range"]["end"] = super::position(&wrong, wrong.len());
        asked["context"]["only"] = serde_json::json!(["quickfix"]);
        let actions = editor.ask("textDocument/codeAction", asked);
        let mended = Vec::from_iter(list(&actions).iter().flat_map(|action| editor.after(&action["edit"])));
        assert_eq!(mended, [("show.yaml".to_owned(), right.to_owned())], "{wrong}");
        editor.set("show.yaml", right);
        editor.expect("show.yaml", &[]);
    }
}

#[test]
fn a_misspelt_id_in_a_requirement_is_mended_after_a_save() {
    let folder = with_media();
    let mut editor = Editor::start(&folder);
    editor.set("show.yaml", "play: [{id: intro, wait: 1s}]\nrequire: [{step: intor}]");
    editor.expect("show.yaml", &["bad-reference intor"]);
    let actions = editor.ask_at("codeAction", "show.yaml", "int|or");
    assert_eq!(
        Vec::from_iter(list(&actions).iter().map(|it| &it["title"])),
        ["Write `intro`", "Preview from here"]
    );
    assert!(editor.after(&actions[0]["edit"])[0].1.ends_with("{step: intro}]"));
}
