use fastrand::Rng;

use super::{DeckSlide, read};
use crate::base::fuzzing::rounds;

fn slides(text: &str) -> Vec<DeckSlide> {
    read(text).unwrap().slides
}

/// Each slide's Markdown, with `¶` for the end of a block and `/` for that of a line.
fn written(text: &str) -> Vec<String> {
    let on_one_line =
        |slide: &DeckSlide| slide.markdown.text.trim().replace("\n\n", " ¶ ").replace('\n', " / ");
    slides(text).iter().map(on_one_line).collect()
}

fn notes(text: &str) -> Vec<String> {
    slides(text).into_iter().map(|slide| slide.notes.unwrap_or_default()).collect()
}

/// The text that each loss marks.
fn lost(text: &str) -> Vec<&str> {
    slides(text).iter().flat_map(|slide| &slide.losses).map(|loss| &text[loss.bytes.clone()]).collect()
}

#[test]
fn rules_part_slides_except_in_code_comments_and_tables_and_under_text() {
    assert_eq!(written("a\n\n---\n\nb\n\n***\nc\n"), ["a", "b", "c"]);
    assert_eq!(written("a\n---\nb\n\n---\n- c\n---\nd"), ["## a ¶ b", "- c", "d"]);
    assert_eq!(written("```\n---\n```\n\n---\nb <!--\n\n---\n\n-->"), ["``` / --- / ```", "b"]);
    assert_eq!(written("a  b\n-- --\n1  2\n\n---\n\nc"), ["| a | b | / |-|-| / | 1 | 2 |", "c"]);
}

#[test]
fn a_letter_in_escaped_brackets_is_a_formula_only_where_others_are_written_so() {
    assert_eq!(written(r"For \(A\), \(z \le 1\)"), [r"For $A$, $z \le 1$"]);
    assert_eq!(written(r"Part \(A\)"), [r"Part \(A\)"]);
}

#[test]
fn with_an_end_slide_nothing_else_parts_slides() {
    let text = "# a\n\n---\n\nb\n<!-- end_slide -->\n# c\n`<!-- end_slide -->`\n<!-- end_slide -->\n";
    assert_eq!(written(text), ["# a ¶ *** ¶ b", "# c ¶ `<!-- end_slide -->`"]);
}

#[test]
fn with_no_rule_the_headings_of_the_slide_level_part_slides() {
    assert_eq!(
        written("# A\n## b\nx\n### c\ny\n## d\nz\n# E"),
        ["# A", "## b ¶ x / ### c ¶ y", "## d ¶ z", "# E"]
    );
    assert_eq!(written("---\nslide-level: 1\n---\n# A\n## b\nx"), ["# A ¶ ## b ¶ x"]);
    assert_eq!(written("---\nmarp: true\n---\n# A\nx\n# B\ny"), ["# A ¶ x / # B ¶ y"]);
    assert_eq!(written("---\nheadingDivider: 1\n---\n# A\nx\n# B\ny"), ["# A ¶ x", "# B ¶ y"]);
}

#[test]
fn headings_part_slides_beside_rules_only_in_a_deck_that_is_plainly_for_pandoc() {
    assert_eq!(slides("# A\n## b\nx\n\n. . .\n\ny\n\n---\n\n## c\nz").len(), 2);
    assert_eq!(slides(&("# a\nx\n\n. . .\n\ny\n".repeat(5) + "\n---\n\nz")).len(), 6);
    assert_eq!(slides("---\naspectratio: 169\n---\n# a\nx\n# b\ny\n\n---\n\nz").len(), 3);
}

#[test]
fn front_matter_is_not_drawn_and_can_leave_a_slide_out() {
    let text = "---\ntitle: \"A: b\"\nlang: fr\n---\none\n\n---\nlayout: center\n---\ntwo\n\n---\nhide: true\n---\nthree\n";
    let deck = read(text).unwrap();
    assert_eq!((deck.title.as_deref(), deck.language.as_deref()), (Some("A: b"), Some("fr")));
    assert_eq!(written(text), ["one", "two"]);
    assert_eq!(written("a\n<!-- skip_slide -->\n<!-- end_slide -->\nb"), ["b"]);
    assert_eq!(written("a\n\n---\n<!-- .slide: data-visibility=\"hidden\" -->\nb"), ["a"]);
}

#[test]
fn each_program_has_its_pause() {
    for text in [
        "a\n\n<!-- pause -->\n\nb",
        "a\n\n. . .\n\nb",
        "a\n\n<v-click>\n\nb\n\n</v-click>",
        "a\n\n<div v-click>b</div>",
        "a\n\nb\n<!-- .element: class=\"fragment\" -->",
        "a\n\n<!-- pause -->\n<!-- pause -->\nb\n<!-- pause -->",
    ] {
        assert_eq!(written(text), ["a ¶ <!-- pause --> / b"], "{text}");
    }
    for text in [
        "---\nmarp: true\n---\n* a\n* b",
        "::: incremental\n* a\n* b\n:::",
        "<v-clicks>\n\n* a\n* b\n\n</v-clicks>",
    ] {
        assert_eq!(written(text), ["<!-- pause --> / * a /   <!-- pause --> / * b"], "{text}");
    }
}

#[test]
fn each_program_has_its_columns() {
    for text in [
        "<!-- column_layout: [3, 1] -->\n<!-- column: 0 -->\na\n<!-- column: 1 -->\nb\n<!-- reset_layout -->",
        "::: columns\n::: {.column width=75%}\na\n:::\n::: {.column width=25%}\nb\n:::\n:::",
        "<div class=\"grid grid-cols-[3fr_1fr]\">\n    <div>a</div>\n    <div>b</div>\n</div>",
    ] {
        let columns = "<!-- columns: 75 25 --> ¶ a ¶ <!-- column --> ¶ b ¶ <!-- end columns -->";
        assert_eq!(written(text), [columns], "{text}");
    }
    assert_eq!(written("a\n\n::right::\n\nb"), ["a ¶ <!-- column --> ¶ b"]);
}

#[test]
fn each_program_has_its_notes_and_a_directive_is_none() {
    let text = "a <!-- one -->\n<!-- jump_to_middle -->\n\n---\nb\n<!-- speaker_note: two -->\n\n---\nc\n\nNote: three\n- more\n\n---\nd\n\n::: notes\nfour\n:::\n";
    assert_eq!(notes(text), ["one", "two", "three\n- more", "four"]);
    assert_eq!(written(text), ["a", "b", "c", "d"]);
    let for_marp = "<!-- _class: lead -->\nNote: seen\n\n---\nb";
    assert_eq!(written(for_marp), ["Note: seen", "b"]);
    assert_eq!(notes(for_marp), ["", ""]);
}

#[test]
fn a_say_on_each_side_of_a_pause_is_spoken_as_its_part_appears() {
    let said = |text| slides(text).remove(0).say.unwrap().0;
    assert_eq!(
        said("a <!-- say: One. -->\n\n. . .\n\nb\n\n. . .\n\nc <!-- say: Three. -->"),
        "One. [next]  [next] Three."
    );
    assert_eq!(said("a\n\n. . .\n\nb <!-- say: All. -->"), "All.");
}

#[test]
fn html_becomes_markdown_and_what_is_unknown_keeps_its_text() {
    let text = "<h1>A <b>b</b></h1>\n<img src=\"c.png\" width=\"300\">\n<style>p {}</style>\n\nH<sub>2</sub>O, Vec<T>";
    assert_eq!(written(text), ["# A **b** ¶ ![w:300](<c.png>) ¶ H₂O, Vec\\<T>"]);
    assert_eq!(lost(text), [""; 0]);
    let text = "<Card a=\">\">b</Card>\n<script>c()</script>\n\n<<< d.js\n\n```sh +exec\ne\n```";
    assert_eq!(written(text), ["b ¶ ```sh / e / ```"]);
    assert_eq!(lost(text), ["<Card a=\">\">", "<script>", "<<< d.js", "sh +exec"]);
}

#[test]
fn emphasis_that_is_never_closed_ends_with_its_paragraph() {
    assert_eq!(written("<b>a\n\n```\nb\n```"), ["**a** ¶ ``` / b / ```"]);
}

#[test]
fn pandocs_sizes_and_definitions_are_taken() {
    assert_eq!(written("![a](b.png){width=50% height=big}\n\nc\n: d"), ["![a w:50%](<b.png>) ¶ c / - d"]);
}

#[test]
fn pandocs_backslashes_are_not_shown() {
    assert_eq!(written("a \\qed\n\\\n\nb\\ldots{} C:\\\n"), ["a ¶ b$\\ldots$ C:\\"]);
}

#[test]
fn a_picture_under_another_can_appear_by_itself() {
    let text = "<img src=a.png>\n<img src=b.png>\n<!-- .element: class=fragment -->";
    assert_eq!(written(text), ["![](<a.png>) ¶ <!-- pause --> / ![](<b.png>)"]);
}

#[test]
fn marp_alone_spells_emoji_by_their_names() {
    assert_eq!(
        written("---\nmarp: true\n---\n1:2::tractor: :no such: `:tractor:`"),
        ["1:2:🚜 :no such: `:tractor:`"]
    );
    assert_eq!(written(":tractor:"), [":tractor:"]);
}

#[test]
fn an_item_that_is_indented_too_far_is_still_an_item() {
    assert_eq!(written("- a\n      - b\n        c\n      - d\n- e"), ["- a /   - b /     c /   - d / - e"]);
}

#[test]
fn macros_footnotes_and_links_serve_the_slides_that_use_them() {
    let text = "$\\newcommand{\\R}{\\mathbb R}$ a[^n] [b]\n\n---\n\n$\\R$\n\n[^n]: c\n\n[b]: d.html";
    assert_eq!(written(text), ["a[^n] [b] ¶ [^n]: c ¶ [b]: d.html", "$\\def\\R{\\mathbb R}\\R$"]);
}

#[test]
fn copied_text_knows_its_place_in_the_deck() {
    let text = "a\n\n---\n\n<div>\n  é <img src='b.png'> $x$\n</div>";
    let markdown = &slides(text)[1].markdown;
    for words in ["é", "b.png", "$x$"] {
        let at = markdown.text.find(words).unwrap();
        assert_eq!(&text[markdown.source_of(at..at + words.len()).unwrap()], words);
    }
}

#[test]
fn a_deck_that_would_take_long_is_refused() {
    let many_uses = "a[^n] $\\m$\n\n---\n\n".repeat(5000);
    for (text, words) in [
        ("\n".repeat(200_001), "200,000 lines"),
        ("a\n\n---\n".repeat(10_001), "10,000 slides"),
        ("<!-- ".repeat(100_000), "never closed"),
        ("<b>".repeat(100_000), "too many cells, tags"),
        ("![".repeat(100_000), "never closed"),
        (format!("a\n{}\n{}", "-- ".repeat(50), "b\n".repeat(100_000)), "too many cells"),
        (format!("{many_uses}[^n]: <!-- {} -->", "b".repeat(100_000)), "20 MB"),
        (format!("\\def\\m{{{}}}\n\n{many_uses}", "b".repeat(100_000)), "20 MB"),
    ] {
        assert!(read(&text).err().is_some_and(|refusal| refusal.message.contains(words)), "{words}");
    }
}

#[test]
fn any_mix_of_markup_gives_places_that_are_in_the_deck() {
    const PIECES: &str = "\n~\n~\n\n~\n---\n~ ~    ~\t~é~字~a~# ~- ~1. ~> ~|~-- --~+--+~\n+-+-+\n~```~`~$~$$~\\~{~}~[~]~(~)~![~](~\
        [^a]~[^a]: ~[a]: ~<~>~<!--~-->~<!-- pause -->~<!-- end_slide -->~<!-- column: 1 -->~<!-- say: a -->~<!-- mpn: a -->~\
        <div>~</div>~<div class=columns>~<b>~</b>~<li>~<table>~<tr>~<td>~<pre>~</pre>~<sup>~<img src=a>~<v-clicks>~\"~%~\
        \n::: ~\n:::\n~notes~column~\n. . .\n~\n::right::\n~Note:~layout: a~marp: true~image: ~{.a}~\\def\\a{~\\a~\\begin{~\\(~\\)";
    let (pieces, mut random) = (Vec::from_iter(PIECES.split('~')), Rng::with_seed(1));
    for _ in 0..rounds(20_000) {
        let text: String = (0..random.usize(..40)).map(|_| *random.choice(&pieces).unwrap()).collect();
        let check = || {
            for slide in slides(&text) {
                let DeckSlide { markdown, first_line, keys, losses, .. } = slide;
                let characters = markdown.text.char_indices().map(|(at, sign)| at..at + sign.len_utf8());
                let sources = characters.map(|bytes| markdown.source_of(bytes).unwrap());
                let mut places =
                    sources.chain([first_line]).chain(keys).chain(losses.into_iter().map(|loss| loss.bytes));
                assert!(places.all(|bytes| text.get(bytes).is_some()));
            }
        };
        std::panic::catch_unwind(check).unwrap_or_else(|_| panic!("{text:?}"));
    }
}
