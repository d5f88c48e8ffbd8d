//! A folder as plain steps: a sequence of what it holds.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::fields::{Field, Fields};
use super::pdf::OpenPdf;
use super::script::Folder;
use super::shorthand::Narration;
use super::{Body, Context, FileId, Reader, Role};
use crate::base::diagnostic::{Code, Diagnostic, Span, quoted, quoted_name};
use crate::base::time::Time;
use crate::language::keys::step;
use crate::media::folder::{ListedMedium, Listing, Member};
use crate::model::net::{Limit, StepId};

/// More warnings about one folder would bury all the others.
const MOST_WARNINGS: usize = 50;
/// How long an empty folder shows the background. A loop then looks at it again.
pub(super) const WHILE_EMPTY: Time = Time::seconds(2);

#[derive(Clone, Copy, PartialEq)]
enum Order {
    Name,
    Date,
    Shuffle,
}

impl Reader<'_> {
    pub(super) fn folder(&mut self, kind: Field, fields: &mut Fields, context: &Context) -> Body {
        let (transition, inside) = self.for_members(fields, context);
        let context = &Context { each: inside.each.or_length(step::FOR, "5s", kind.span()).into(), ..inside };
        let order = fields
            .take(step::ORDER)
            .and_then(|order| self.keyword(order, [Order::Name, Order::Date, Order::Shuffle]));
        let named_at = kind.node.span;
        self.script.folders_named_at.push(named_at);
        let path = self.find(kind.node, Role::Image, context);
        let listing = path.and_then(|path| self.listing(path, named_at, order == Some(Order::Date)));
        let mut found = Vec::from_iter(listing.iter().flat_map(|listing| &listing.members));
        if order == Some(Order::Shuffle) {
            self.selection.shuffle.apply(&mut found);
            self.script.shuffles_end_on.extend(found.last().map(|last| last.path.clone()));
        }
        let mut members = Vec::new();
        for member in found {
            if !self.complaints.gave_up {
                members.push(self.member(member, kind, context));
            }
        }
        if members.is_empty() {
            let nothing = self.enclose(kind.span(), context, |_, _| Body::Image(None));
            self.script.steps[nothing].limit = Some(Limit::For(WHILE_EMPTY));
            members.push(nothing);
        }
        Body::Sequence { members, transition }
    }

    /// A sound without a picture is no mistake if the scenario plays it in some other way.
    pub(super) fn report_unplayed_sounds(&mut self) {
        let played: HashSet<PathBuf> = match self.unplayed_sounds.is_empty() {
            true => return,
            false => self.script.files.iter().map(|file| file.path.clone()).collect(),
        };
        for (path, name, span) in std::mem::take(&mut self.unplayed_sounds) {
            if !self.world.resolve(&path).is_ok_and(|real| played.contains(&real)) {
                let message = format!("{name} is left out: it is a sound with no picture of its name");
                let hint =
                    "to play it under the pictures, put it before the folder: `- {audio: FILE, async: true}`";
                self.complain_of_folder(Code::SkippedFile, span, message, hint);
            }
        }
    }

    fn listing(&mut self, path: PathBuf, named_at: Span, by_date: bool) -> Option<Arc<Listing>> {
        let name = quoted_name(&path);
        let listing = match self.world.listing(&path, by_date) {
            Ok(listing) => listing,
            Err(error) => {
                let hint =
                    "name a folder that this user can read; for one file, write `image`, `video` or `pdf`";
                let message = format!("cannot read the folder {name}: {error}");
                self.complain_of_folder(Code::BadMedia, named_at, message, hint);
                return None;
            }
        };
        let inner = |file: &Path| quoted(&file.strip_prefix(&path).unwrap_or(file).to_string_lossy());
        for (index, (file, reason)) in listing.skipped.iter().enumerate().take(MOST_WARNINGS) {
            let message = match listing.skipped.len() - index - 1 {
                others @ 1.. if index + 1 == MOST_WARNINGS => {
                    format!("{} and {others} more files are left out", inner(file))
                }
                _ => format!("{} is left out: {reason}", inner(file)),
            };
            let hint = "make it playable, or move it out of the folder";
            self.complain_of_folder(Code::SkippedFile, named_at, message, hint);
        }
        let songs = listing.songs.iter().take(MOST_WARNINGS);
        self.unplayed_sounds.extend(songs.map(|song| (song.path.clone(), inner(&song.path), named_at)));
        if listing.members.is_empty() {
            let message = format!("the folder {name} holds no picture, video or PDF that can be played");
            let hint =
                "put one in it, even if it is only to stand in until others come; or name another folder";
            self.complain_of_folder(Code::MissingFile, named_at, message, hint);
        }
        self.script.folders.push(Folder { path, named_at, listing: listing.clone() });
        Some(listing)
    }

    fn complain_of_folder(&mut self, code: Code, named_at: Span, message: String, hint: &str) {
        self.report(Diagnostic::new(code, named_at, message, hint).about_medium(named_at));
    }

    fn member(&mut self, member: &Member, kind: Field, context: &Context) -> StepId {
        let (span, named_at) = (kind.span(), kind.node.span);
        let Some(medium) = &member.medium else {
            return self.enclose(span, context, |reader, inside| {
                let mut fields = Fields::inheriting(inside.each.keys());
                let deck =
                    reader.deck(Some(member.path.clone()), named_at, &mut fields).map(OpenPdf::in_a_folder);
                reader.slides(deck, fields.take(step::PAGES), span, inside.each.transition, inside)
            });
        };
        let subtitles =
            member.subtitles.clone().map(|path| self.register(path, Role::Subtitles, None, named_at));
        let narration = member.narration.as_ref().map(|sound| {
            let (role, file) = self.known_file(sound, named_at);
            Narration { role, file: Some(file), subtitles, span, spoken: None }
        });
        let (role, file) = self.known_file(medium, named_at);
        let kind = if role == Role::Image { step::IMAGE } else { step::VIDEO };
        self.found_step(kind, span, narration, context, |reader, fields, inside| {
            if role == Role::Image {
                return Body::Image(Some(file));
            }
            let mut clip = reader.clip(role, Some(file), span, fields, inside);
            clip.subtitles = subtitles.or(clip.subtitles);
            Body::Clip(Box::new(clip))
        })
    }

    fn known_file(&mut self, medium: &ListedMedium, named_at: Span) -> (Role, FileId) {
        let role = medium.kind.into();
        (role, self.register(medium.path.clone(), role, None, named_at))
    }
}
