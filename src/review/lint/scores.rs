//! Words that look meant to show the score, and would reach the screen as they are written.

use crate::base::diagnostic::{Code, Diagnostic, nearest, quoted};
use crate::language::markdown::Block;
use crate::language::scenario::{Body, Script, Step};
use crate::language::template::Variable;

/// What people try, each with the name that they are after.
const GUESSES: [(&str, &str); 5] =
    [("points", "score"), ("result", "score"), ("total", "best"), ("max", "best"), ("out_of", "best")];

pub(super) fn warnings(script: &Script) -> impl Iterator<Item = Diagnostic> {
    script.steps.iter().filter(|_| script.has_scores).filter_map(|step| {
        let words = words_of(step);
        let (written, name) = words.match_indices(['$', '{']).find_map(|(at, _)| slip_at(&words, at))?;
        let message = format!("{} is shown as it is written", quoted(written));
        Some(Diagnostic::new(Code::Doubtful, step.span, message, format!("did you mean `${{{name}}}`?")))
    })
}

/// What is written from `at` on, and the name that it was meant for, if it is a slip.
fn slip_at(words: &str, at: usize) -> Option<(&str, &'static str)> {
    const LONGEST: usize = 16;
    let names = Variable::ALL.map(Variable::name);
    let rest = &words[at..words.floor_char_boundary(at + LONGEST)];
    if rest.starts_with("${") {
        let written = &rest[..=rest.find('}')?];
        let name = &written[2..written.len() - 1];
        let guess = GUESSES.iter().find(|(guess, _)| guess.eq_ignore_ascii_case(name.trim()));
        let meant = guess.map(|&(_, meant)| meant).or_else(|| nearest(name.trim(), names))?;
        return (name != meant).then_some((written, meant));
    }
    // With half of its marks left out, only the very name is sure to be meant.
    let word = rest[1..].split(|character: char| !character.is_alphanumeric()).next()?;
    let name = names.into_iter().find(|&name| name == word)?;
    let length = 1 + name.len();
    if rest.starts_with('$') {
        Some((&rest[..length], name))
    } else {
        let is_bare = !words[..at].ends_with('$') && rest[length..].starts_with('}');
        is_bare.then(|| (&rest[..=length], name))
    }
}

fn words_of(step: &Step) -> String {
    match &step.body {
        Body::Slide(slide) => slide.markdown.all_blocks().into_iter().map(prose_of).collect(),
        body => body.text().or(step.caption()).map_or(String::new(), |words| words.text.to_string()),
    }
}

/// Code and formulas are left out, since they have such words for their own sake.
fn prose_of(block: &Block) -> String {
    let is_code = |at: usize| {
        block.emphasis.iter().any(|part| part.monospaced && part.bytes.contains(&at))
            || block.formulas.iter().any(|formula| formula.bytes.contains(&at))
    };
    let prose = block.text.char_indices().map(|(at, character)| if is_code(at) { ' ' } else { character });
    prose.chain(['\n']).collect()
}
