//! Tells the keywords, strings and comments of a piece of code. Nothing is loaded until some code is drawn.

use std::sync::{Arc, LazyLock};

use two_face::re_exports::syntect::parsing::{ParseState, Scope, ScopeStack, SyntaxSet};

use super::memo::RecentResults;
use crate::base::effort;
use crate::base::theme::CodeRole;
use crate::system::panics;

/// The names that people write, and that the definitions do not know themselves.
const ALIASES: [(&[&str], &str); 12] = [
    (&["shell", "console", "shell-session", "shellscript", "terminal"], "sh"),
    (&["csharp"], "cs"),
    (&["fsharp"], "fs"),
    (&["jsx"], "tsx"),
    (&["node", "mjs", "cjs"], "js"),
    (&["golang"], "go"),
    (&["python3", "ipython", "pycon"], "py"),
    (&["objc"], "objective-c"),
    (&["jsonc", "json5"], "json"),
    (&["docker"], "dockerfile"),
    (&["octave"], "matlab"),
    (&["postgres", "postgresql", "mysql", "sqlite"], "sql"),
];

/// The first that matches the innermost scope decides.
const ROLES: [(&str, CodeRole); 24] = [
    ("comment", CodeRole::Comment),
    ("string.unquoted", CodeRole::Plain),
    ("string", CodeRole::String),
    ("markup.inserted", CodeRole::String),
    ("markup.raw", CodeRole::String),
    ("markup.deleted", CodeRole::Removed),
    ("markup.heading", CodeRole::Function),
    ("constant", CodeRole::Constant),
    ("support.constant", CodeRole::Constant),
    ("entity.other.attribute-name", CodeRole::Constant),
    ("keyword.operator.word", CodeRole::Keyword),
    ("keyword.operator", CodeRole::Plain),
    ("keyword", CodeRole::Keyword),
    ("storage", CodeRole::Keyword),
    ("variable.language", CodeRole::Keyword),
    ("variable.function", CodeRole::Function),
    ("entity.name.function", CodeRole::Function),
    ("entity.name.tag", CodeRole::Function),
    ("support.function", CodeRole::Function),
    ("support.macro", CodeRole::Function),
    ("entity", CodeRole::Type),
    ("support", CodeRole::Type),
    ("meta.interpolation", CodeRole::Plain),
    ("meta.template.expression", CodeRole::Plain),
];

/// The byte at which each run of one role starts, in order.
pub(super) type Tokens = Arc<[(usize, CodeRole)]>;

pub fn is_too_large_to_colour(code: &str) -> bool {
    code.lines().count() > effort::COLOURED_LINES
        || code.lines().any(|line| line.len() > effort::COLOURED_LINE)
}

/// Code in a language that is not known has none.
pub(super) fn tokens(language: &str, code: &Arc<str>) -> Tokens {
    static KNOWN: RecentResults<(String, Arc<str>), Tokens> = RecentResults::new();
    if language.is_empty() || is_too_large_to_colour(code) {
        return Tokens::default();
    }
    let work_out = || panics::contain(|| scan(language, code)).flatten().unwrap_or_default().into();
    KNOWN.get((language.to_owned(), code.clone()), work_out)
}

fn scan(language: &str, code: &str) -> Option<Vec<(usize, CodeRole)>> {
    static SYNTAXES: LazyLock<SyntaxSet> = LazyLock::new(two_face::syntax::extra_newlines);
    let name = ALIASES.iter().find(|(names, _)| names.contains(&language)).map_or(language, |(_, name)| name);
    // A fence of PHP seldom begins with the tag that a file of it needs.
    let bare_php =
        (name == "php" && !code.contains("<?")).then(|| SYNTAXES.find_syntax_by_name("PHP Source"));
    let mut parser = ParseState::new(bare_php.flatten().or_else(|| SYNTAXES.find_syntax_by_token(name))?);
    let roles =
        Vec::from_iter(ROLES.iter().filter_map(|&(scope, role)| Some((Scope::new(scope).ok()?, role))));
    let role_of =
        |scope: &Scope| roles.iter().find(|(prefix, _)| prefix.is_prefix_of(*scope)).map(|&(_, role)| role);
    let (mut scopes, mut tokens, mut line_start) = (ScopeStack::new(), Vec::new(), 0);
    for line in code.split('\n') {
        for (at, change) in parser.parse_line(&format!("{line}\n"), &SYNTAXES).ok()? {
            scopes.apply(&change).ok().filter(|()| scopes.len() <= effort::COLOURED_DEPTH)?;
            let role = scopes.as_slice().iter().rev().find_map(role_of);
            tokens.push((line_start + at, role.unwrap_or(CodeRole::Plain)));
        }
        line_start += line.len() + 1;
    }
    Some(tokens)
}
