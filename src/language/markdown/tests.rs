use super::*;
use crate::media::Emphasis;

fn blocks(markdown: &str) -> Vec<Block> {
    Markdown::read(markdown, Dialect::Notes).blocks
}

fn outline(markdown: &str) -> Vec<String> {
    let line = |block: Block| {
        let quote = if block.is_quoted { ">" } else { "" };
        let Block { kind, depth, marker, text, .. } = block;
        format!("{kind:?} {depth}{quote}{} {text}", marker.unwrap_or_default())
    };
    blocks(markdown).into_iter().map(line).collect()
}

#[test]
fn lists_nest_and_count_whether_they_are_tight_or_loose() {
    let tight = "3. one\n   - inner\n4. two";
    let loose = "3. one\n\n   - inner\n\n4. two";
    for markdown in [tight, loose] {
        assert_eq!(outline(markdown), ["Paragraph 13. one", "Paragraph 2– inner", "Paragraph 14. two"]);
    }
}

#[test]
fn no_word_of_a_note_is_lost() {
    let markdown =
        "# Title\nask\nwait <b>here</b>\n\n> said [she](x)\n\n---\n```\nlet a;\n```\n![a map](m.png)";
    let wanted = [
        "Heading(1) 0 Title",
        "Paragraph 0 ask\nwait <b>here</b>",
        "Paragraph 0> said she",
        "Rule 0 ",
        "Code(Fence { language: \"\", picked: [], steps: false }) 0 let a;",
        "Paragraph 0 a map",
    ];
    assert_eq!(outline(markdown), wanted);
}

#[test]
fn a_slide_counts_its_outer_items_and_takes_its_pictures_out_of_the_text() {
    let text = "<!-- a\nb -->\n- one\nline\n  ![A *map*](m.png)\n  more\n  - inner\n- two<br>lines\n\nend\n\n1. three";
    let slide = Markdown::read(text, Dialect::Slide);
    let words = Vec::from_iter(slide.blocks.iter().map(|block| (block.item, &*block.text)));
    let wanted =
        [(1, "A map"), (1, "one line  more"), (1, "inner"), (2, "two\nlines"), (0, "end"), (3, "three")];
    assert_eq!((words, slide.items, &slide.html), (wanted.to_vec(), 3, &None));
    assert_eq!(
        Vec::from_iter(slide.pictures.iter().map(|link| &text[link.bytes.clone().unwrap()])),
        ["m.png"]
    );
    assert_eq!(Markdown::read("a <u>b</u>", Dialect::Slide).html.as_deref(), Some("<u>"));
}

#[test]
fn a_picture_at_the_margin_is_no_part_of_the_list_above_it() {
    let items = |text: &str| {
        Vec::from_iter(Markdown::read(text, Dialect::Slide).blocks.iter().map(|block| block.item))
    };
    assert_eq!(items("- one\n![](a.png)\n- two"), [1, 0, 2]);
    assert_eq!(items("- one\n  ![](a.png)"), [1, 1]);
}

#[test]
fn a_star_between_digits_multiplies() {
    let [block] = &blocks("2*3*4 = *24*, and 2*3 + 4*5")[..] else { panic!() };
    assert_eq!((&*block.text, block.emphasis.len()), ("2*3*4 = 24, and 2*3 + 4*5", 1));
    assert_eq!(blocks("a*b and 2*3")[0].text, "a*b and 2*3");
}

#[test]
fn a_slide_joins_wrapped_lines_and_keeps_short_ones_apart() {
    let words = |text: &str| Markdown::read(text, Dialect::Slide).blocks[0].text.clone();
    for kept in ["Year 5\nMs Rivera", "•\tthree\n•\tfour"] {
        assert_eq!(words(kept), kept);
    }
    assert_eq!(words("> one\n> *two*"), "one two");
    assert_eq!(words("- in\n  Paris"), "in Paris");
    assert!(words(&format!("{}in\nParis", "word ".repeat(12))).ends_with("in Paris"));
}

#[test]
fn a_value_is_text_and_keeps_the_emphasis_round_it_in_its_place() {
    let text = "${score}. of *${best}* **é** ${other}\n\n| ${best} |\n|-|";
    let values = Values { score: 1.0, best: 12.5 };
    let slide = Markdown::read(text, Dialect::Slide);
    let [words, table] = [0, 1].map(|block| slide.filled(&values).blocks[block].clone());
    assert_eq!((&*words.text, words.depth), ("1. of 12.5 é ${other}", 0));
    assert_eq!(
        Vec::from_iter(words.emphasis.iter().map(|part| &words.text[part.bytes.clone()])),
        ["12.5", "é"]
    );
    assert!(matches!(table.kind, BlockKind::Table(table) if table.rows[0][0].text == "12.5"));
    assert!(!Markdown::read("$\\{score}", Dialect::Slide).has_holes);
}

#[test]
fn emphasis_covers_its_own_words() {
    let [block] = &blocks("a **b *é*** `c`")[..] else { panic!() };
    let look = |part: &Emphasis| (&block.text[part.bytes.clone()], part.bold, part.italic, part.monospaced);
    let wanted = [("b ", true, false, false), ("é", true, true, false), ("c", false, false, true)];
    assert_eq!(Vec::from_iter(block.emphasis.iter().map(look)), wanted);
}

fn formulas(text: &str, dialect: Dialect) -> Vec<String> {
    Markdown::read(text, dialect).formulas.iter().map(|formula| formula.latex.trim().to_owned()).collect()
}

#[test]
fn a_dollar_sign_opens_a_formula_more_readily_in_a_deck() {
    let none: &[&str] = &[];
    for (text, on_a_slide, in_a_deck) in [
        ("$a$, ($b_1 * c_2 * d$)", &["a", "b_1 * c_2 * d"][..], &["a", "b_1 * c_2 * d"][..]),
        ("$ a$ and $b $", none, none),
        ("$5 or $6, $5-$6", none, none),
        ("3$/cup, 4$.", none, &["/cup, 4"]),
        ("$HOME/$USER", none, &["HOME/"]),
        ("$(a)$(b) ", none, &["(a)"]),
        ("so $$a$$ here", none, &["a"]),
        ("$$\na\n- b\n=\n$$", &["a\n- b\n="], &["a\n- b\n="]),
        ("$$ $$", none, none),
        ("\\$a$ `$b$`\n\n    $c$", none, none),
        ("${score}/${best}$ $a${score}", none, none),
        ("$a\n\nb$", none, none),
        ("設$x$為", &["x"], &["x"]),
        ("| a | b |\n|-|-|\n| $P(a|b)$ | c |\n| 1$|$2 |", &["P(a|b)"], &["P(a|b)"]),
    ] {
        assert_eq!(formulas(text, Dialect::Slide), on_a_slide, "{text}");
        assert_eq!(formulas(text, Dialect::Deck), in_a_deck, "{text}");
    }
}

#[test]
fn no_mix_of_markup_gives_a_block_whose_parts_lie_outside_its_text() {
    const PIECES: [&str; 36] = [
        "$",
        "$$",
        "$x$",
        "$$y$$",
        "\n",
        "\n\n",
        " ",
        "é",
        "字",
        "：",
        "*",
        "**",
        "~~",
        "`",
        "```",
        "- ",
        "1. ",
        "> ",
        "# ",
        "|",
        "\n|-|-|\n",
        "![",
        "](a)",
        "![w:9](a)",
        "![bg](a)",
        "[^1]",
        "[^1]: ",
        "[x] ",
        "\\",
        "&amp;",
        "${score}",
        "<!-- pause -->",
        "<!-- column -->",
        "<!-- end columns -->",
        "<b>",
        "\t",
    ];
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..crate::base::fuzzing::rounds(20_000) {
        let text = String::from_iter((0..random.usize(1..16)).map(|_| PIECES[random.usize(..PIECES.len())]));
        for dialect in [Dialect::Slide, Dialect::Deck, Dialect::Notes] {
            let read = std::panic::catch_unwind(|| {
                Markdown::read(&text, dialect).filled(&Values { score: 1.0, best: 2.0 })
            });
            let markdown = read.unwrap_or_else(|_| panic!("{text:?}"));
            let label = Block::label(&FilledText::plain(text.as_str().into())).0;
            for block in markdown.all_blocks().into_iter().chain([&label]) {
                let formulas = block.formulas.iter().map(|formula| &formula.bytes);
                let pictures = block.pictures.iter().map(|picture| &picture.bytes);
                let mut parts = block.emphasis.iter().map(|part| &part.bytes).chain(formulas).chain(pictures);
                assert!(parts.all(|bytes| block.text.get(bytes.clone()).is_some()), "{text:?}");
                assert!(block.pauses.iter().all(|&pause| block.text.is_char_boundary(pause)), "{text:?}");
                assert!(block.item + block.pauses.len() <= markdown.items, "{text:?}");
            }
        }
    }
}

#[test]
fn a_title_has_its_formulas_in_plain_characters() {
    for (heading, title) in [
        (r"Solving for $\theta_0$ and $\mathbf{X}^T$", "Solving for θ₀ and X^T"),
        (r"$E=mc^2$ in $O(n \log_2 n)$", "E = mc² in O(n log₂ n)"),
        (r"$\frac{a+1}{2} \le \sqrt{x_{i}}$", "(a+1)/2 ≤ √(x_i)"),
        (r"$\begin{matrix}1\end{matrix}$ or $\frac$", r"… or $\frac$"),
    ] {
        assert_eq!(Markdown::read(&format!("# {heading}"), Dialect::Slide).title(None), title);
    }
}
