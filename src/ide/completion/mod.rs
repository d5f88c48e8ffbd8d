//! What can be typed at a place: keys, their values, ids, settings, columns and paths.

mod cursor;
mod files;
mod ids;
mod keys;

use std::ops::Range;
use std::path::Path;

use super::recognition::{is_a_show, may_become_a_scenario};
use super::words::{Declaration, Role, Word};
use super::{Analysis, OpenFile};
use crate::authoring::pack::safe_in_markdown;
use crate::base::settings::SettingList;
use crate::language::keys::{Form, Key, option, requirement, step};
use crate::language::quoting::yaml_text;
use crate::language::template::Variable;
use crate::language::world::has_markdown_name;
use crate::show::Disk;

const DIRECTIVES: [(&str, &str); 4] = [
    ("mpn: ", "Keys for this slide, such as `{for: 5s}`."),
    ("say: ", "Words to speak while the slide shows."),
    ("pause", "What follows appears at the next press."),
    ("column", "The next column begins here."),
];

#[derive(Debug)]
pub struct Proposal {
    pub label: String,
    pub kind: ProposalKind,
    pub description: Option<&'static str>,
    /// The bytes to replace, which are on the cursor's line, and the text to put there.
    pub bytes: Range<usize>,
    pub text: String,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ProposalKind {
    Key,
    Value,
    Id,
    Setting,
    Column,
    File,
    Folder,
}

/// A cursor in a text, and what has been proposed for it so far.
struct Completion<'a> {
    text: &'a str,
    at: usize,
    folder: &'a Path,
    analysis: Option<&'a Analysis>,
    proposals: Vec<Proposal>,
}

/// The `analysis` may be of an earlier text. It adds the names that other files give, or that a mistake hides.
pub fn proposals(file: &OpenFile, at: usize, analysis: Option<&Analysis>) -> Vec<Proposal> {
    let (text, folder) = (&*file.text, file.path.parent().unwrap_or(Path::new("")));
    let mut completion = Completion { text, at, folder, analysis, proposals: Vec::new() };
    if has_markdown_name(&file.path) {
        completion.in_a_deck(analysis.is_some() || is_a_show(&file.path, text));
    } else if analysis.is_some() || may_become_a_scenario(text) {
        completion.in_yaml(0..text.len(), false);
    }
    completion.proposals
}

fn is_in_a_word(letter: char) -> bool {
    letter.is_alphanumeric() || "_-".contains(letter)
}

impl Completion<'_> {
    fn in_a_deck(&mut self, is_known_as_one: bool) {
        let (before, after) = self.text.split_at(self.at);
        let comment =
            before.rsplit_once("<!--").map(|(_, inside)| inside).filter(|inside| !inside.contains("-->"));
        if let Some(keys) = comment.and_then(|inside| inside.trim_start().strip_prefix("mpn:")) {
            let is_closed = |length: &usize| !after[..*length].contains("<!--");
            let length = after.find("-->").filter(is_closed).or(after.find('\n')).unwrap_or(after.len());
            self.in_yaml(self.at - keys.len()..self.at + length, true);
        } else if is_known_as_one
            && comment.is_some_and(|inside| inside.trim_start().chars().all(is_in_a_word))
        {
            for (directive, description) in DIRECTIVES {
                let label = directive.trim_end_matches([':', ' ']);
                self.propose(label, ProposalKind::Key, self.word(), directive).description =
                    Some(description);
            }
        } else if is_known_as_one {
            let settings = self.settings().0.into_iter().map(|setting| (setting.name, setting.values));
            _ = self.in_a_hole(None, &Vec::from_iter(settings)) || self.in_a_picture();
        }
    }

    fn in_yaml(&mut self, bytes: Range<usize>, is_a_comment: bool) {
        let (text, at, outer) = (&self.text[bytes.clone()], self.at - bytes.start, self.settings());
        let Some(tree) = cursor::marked_tree(text, at, is_a_comment, &outer) else { return };
        let (words, settings) = (tree.words(&outer), tree.settings(&outer));
        let Some((word, typed)) = words.iter().find_map(|word| Some((word, cursor::typed(word)?))) else {
            return;
        };
        let values = |wanted: Option<&str>| {
            let meant = settings.iter().filter(|(name, _)| wanted.is_none_or(|wanted| wanted == &**name));
            Vec::from_iter(meant.flat_map(|(_, values)| values).map(|value| value.to_string()))
        };
        match word.role {
            _ if self.in_a_hole(Some(word), &settings) => {}
            // YAML reads `fit:co` as one word, which is neither a key nor a value.
            Role::Key if !typed.chars().all(is_in_a_word) => {}
            Role::Key => {
                let is_on_a_slide = is_a_comment && std::ptr::eq(word.place.mapping, &tree.root);
                self.keys(word, is_on_a_slide);
            }
            Role::Value(key) if key == step::SLIDE || key == option::FEEDBACK => _ = self.in_a_picture(),
            Role::Value(key) => {
                if !typed.contains(' ') {
                    self.keywords(key, word);
                    self.values(ids::fitting(word, &words, self.analysis), ProposalKind::Id);
                    self.values(ids::signals(word, &words, self.analysis), ProposalKind::Value);
                }
                self.paths(key, typed, true);
            }
            Role::Setting => {
                self.names(settings.iter().map(|(name, _)| name.to_string()), ProposalKind::Setting)
            }
            Role::Choice => self.names(values(None), ProposalKind::Value),
            Role::Column => self.names(self.columns(word, &settings), ProposalKind::Column),
            Role::ValueOf(name) => self.values(values(Some(name)), ProposalKind::Value),
            Role::Unfinished | Role::NewSetting | Role::NewPlace | Role::Other => {}
        }
    }

    fn keys(&mut self, word: &Word, is_on_a_slide: bool) {
        let place = word.place;
        let lacks_a_dash = place.under.form.is_a_list() && !place.is_an_item;
        for key in keys::fitting(place, is_on_a_slide) {
            let text = format!("{}{}{}", if lacks_a_dash { "- " } else { "" }, key.name, self.colon());
            self.propose(key.name, ProposalKind::Key, self.word(), &text).description = Some(key.description);
        }
    }

    fn keywords(&mut self, key: &Key, word: &Word) {
        let words = match key.form {
            Form::Boolean => &["true", "false"],
            Form::Count => &["forever"][..],
            Form::Version => &["1"],
            Form::Days => &["mon", "tue", "wed", "thu", "fri", "sat", "sun", "mon-fri"],
            _ if key == requirement::REACHABLE && word.place.keys == requirement::ALL => &["all"],
            _ if key == step::SUBTITLES => &["none"],
            form => form.words(),
        };
        self.values(words.iter().map(|&word| word.to_owned()), ProposalKind::Value);
    }

    /// Proposes what can follow `${`, and tells whether the cursor is in such a hole.
    fn in_a_hole(&mut self, word: Option<&Word>, settings: &[Declaration]) -> bool {
        let before = &self.text[..self.at];
        let Some((_, typed)) = before.rsplit_once("${").filter(|(_, typed)| !typed.contains(['}', '\n']))
        else {
            return false;
        };
        let columns = word.map_or(Vec::new(), |word| self.columns(word, settings));
        let end = self.end_of_a_dotted_word();
        let closing = if self.text[end..].starts_with('}') { "" } else { "}" };
        let (typed, prefix) = typed.strip_prefix("row.").map_or((typed, "row."), |column| (column, ""));
        let mut propose = |name: &str, kind| {
            self.propose(name, kind, self.at - typed.len()..end, &format!("{name}{closing}"));
        };
        if !prefix.is_empty() {
            let names = settings.iter().map(|(name, _)| &**name).chain(Variable::ALL.map(Variable::name));
            names.for_each(|name| propose(name, ProposalKind::Setting));
        }
        columns.iter().for_each(|name| propose(&format!("{prefix}{name}"), ProposalKind::Column));
        true
    }

    /// Proposes files after Markdown's `![...](`, and tells whether the cursor is there.
    fn in_a_picture(&mut self) -> bool {
        let line = self.text[..self.at].rsplit('\n').next().unwrap_or_default();
        let typed = line.rsplit_once("![").and_then(|(_, picture)| picture.split_once("]("));
        let typed = typed.map(|(_, typed)| typed).filter(|typed| !typed.contains(')'));
        typed.inspect(|typed| self.paths(step::IMAGE, typed, false)).is_some()
    }

    fn paths(&mut self, key: &Key, typed: &str, is_yaml: bool) {
        let (folders, name) = typed.split_at(typed.rfind(['/', '\\']).map_or(0, |slash| slash + 1));
        let Some(before) = self.text[..self.at].strip_suffix(typed).filter(|_| !typed.contains('\n')) else {
            return;
        };
        let folder = self.folder.join(folders.replace('\\', "/").replace("%20", " "));
        for label in files::names_for(&self.disk(), key, &folder, name) {
            let kind = if label.ends_with('/') { ProposalKind::Folder } else { ProposalKind::File };
            let whole = format!("{folders}{label}");
            let (start, text) = match yaml_text(&whole) {
                _ if !is_yaml => (self.at - name.len(), label.chars().map(safe_in_markdown).collect()),
                quoted if quoted != whole && !before.ends_with(['"', '\'']) => (before.len(), quoted),
                _ => (self.at - name.len(), label.clone()),
            };
            let end = self.end_of_a_dotted_word();
            let slash = usize::from(kind == ProposalKind::Folder && self.text[end..].starts_with('/'));
            self.propose(&label, kind, start..end + slash, &text);
        }
    }

    fn columns(&self, word: &Word, settings: &[Declaration]) -> Vec<String> {
        word.place
            .table
            .map_or(Vec::new(), |mapping| files::columns(&self.disk(), self.folder, mapping, settings))
    }

    /// Proposes keys that the author has made up elsewhere.
    fn names(&mut self, names: impl IntoIterator<Item = String>, kind: ProposalKind) {
        for name in names {
            self.propose(&name, kind, self.word(), &format!("{}{}", as_a_word(&name), self.colon()));
        }
    }

    fn values(&mut self, values: impl IntoIterator<Item = String>, kind: ProposalKind) {
        // An id may be a path, as `outer/inner` is.
        let before =
            self.text[..self.word().start].trim_end_matches(|letter| is_in_a_word(letter) || letter == '/');
        for value in values {
            self.propose(&value, kind, before.len()..self.word().end, &as_a_word(&value));
        }
    }

    fn propose(&mut self, label: &str, kind: ProposalKind, bytes: Range<usize>, text: &str) -> &mut Proposal {
        let index = self.proposals.len();
        self.proposals.push(Proposal {
            label: label.to_owned(),
            kind,
            description: None,
            bytes,
            text: text.to_owned(),
        });
        &mut self.proposals[index]
    }

    /// The bytes of the word that the cursor is in.
    fn word(&self) -> Range<usize> {
        let (before, after) = self.text.split_at(self.at);
        before.trim_end_matches(is_in_a_word).len()
            ..self.text.len() - after.trim_start_matches(is_in_a_word).len()
    }

    fn end_of_a_dotted_word(&self) -> usize {
        self.text.len()
            - self.text[self.at..].trim_start_matches(|letter| is_in_a_word(letter) || letter == '.').len()
    }

    /// What a key that is typed at the cursor lacks.
    fn colon(&self) -> &'static str {
        if self.text[self.word().end..].trim_start_matches(['"', '\'']).starts_with(':') { "" } else { ": " }
    }

    fn settings(&self) -> SettingList {
        SettingList(self.analysis.map_or(Vec::new(), |analysis| analysis.settings().0.clone()))
    }

    fn disk(&self) -> Disk {
        self.analysis.map_or_else(Disk::default, Analysis::disk)
    }
}

/// Every scalar is read as it is typed, so `true` or `1` needs no quotes.
fn as_a_word(text: &str) -> String {
    if text.chars().all(|letter| is_in_a_word(letter) || letter == '/') {
        text.to_owned()
    } else {
        yaml_text(text)
    }
}
