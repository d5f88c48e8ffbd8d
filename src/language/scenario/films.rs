//! The films and sounds of a talk's PDF, as plain steps that play beside their page and hold nothing up.
//!
//! A film waits for a click by a long `wait`, whose exits lie on the film's buttons. So a page with a film is
//!
//! ```yaml
//! together:
//!   - {image: talk.pdf, until: next}
//!   - async: true
//!     sequence:
//!       - {wait: 8760h, exit: {area: ...}}   # unless the film starts with the page
//!       - repeat: forever                    # of the video alone, if it loops
//!         together: [{video: film.mp4}, {wait: 8760h, exit: {area: ...}}]
//! ```

use std::path::PathBuf;

use super::{Body, Button, Clip, Context, Origin, PageFilm, Reader, Role, Step, WrittenExit};
use crate::base::diagnostic::{Code, Diagnostic, Span, quoted, quoted_name};
use crate::base::stage::{Fit, Look, Rect};
use crate::base::time::Time;
use crate::media::MediaError;
use crate::media::folder::ListedMedium;
use crate::media::pdf::{Film, FilmSource, Page};
use crate::model::net::{Repeat, StepId, Strategy};

pub(super) struct PlayableFilm {
    film: Film,
    medium: ListedMedium,
    link: Option<PathBuf>,
}

impl Reader<'_> {
    /// A film that cannot be played is only a warning, since the talk can be given without it.
    pub(super) fn playable_films(&mut self, page: &Page, named_at: Span) -> Vec<PlayableFilm> {
        let (document, mut playable) = (&page.document, Vec::new());
        for film in page.films() {
            let link = document.link_of(&film);
            let is_long_enough = |medium: ListedMedium| match medium.info.duration {
                Some(length) if length > film.from => Ok(medium),
                _ => Err(MediaError::bad(format!("it ends before its start at {}", film.from))),
            };
            match self.world.film(document, &film).and_then(is_long_enough) {
                Ok(medium) => playable.push(PlayableFilm { film, medium, link }),
                Err(error) => {
                    self.finder.awaited.extend(link.map(|link| document.path().with_file_name(link)));
                    self.report(warning(page, &film, &error, named_at));
                }
            }
        }
        playable
    }

    /// Adds a group of the step that `page` adds, and of its films.
    pub(super) fn page_with_films(
        &mut self,
        films: Vec<PlayableFilm>,
        [span, named_at]: [Span; 2],
        context: &Context,
        page: impl FnOnce(&mut Reader, &Context) -> StepId,
    ) -> StepId {
        let group = self.enclose(span, context, |reader, inside| {
            let mut members = vec![page(reader, inside)];
            let picture = reader.script.parts(members[0]).map_or(members[0], |parts| parts.picture);
            members.extend(films.into_iter().map(|film| reader.film(film, picture, named_at, inside)));
            Body::Together { members, strategy: Strategy::All, grace: Time::ZERO }
        });
        // The group takes the page's place in its sequence, and the films must wait for the page's delay too.
        let page = &mut self.script.steps[group.next()];
        let (delay, asynchronous) = (std::mem::take(&mut page.delay), page.asynchronous);
        let step = &mut self.script.steps[group];
        (step.delay, step.asynchronous, step.origin) = (delay, asynchronous, Origin::PageWithFilms);
        group
    }

    fn film(&mut self, playable: PlayableFilm, page: StepId, named_at: Span, context: &Context) -> StepId {
        let PlayableFilm { film, medium, link } = playable;
        let Step { span, look, .. } = self.script.steps[page];
        let page_file = self.script.steps[page].body.file().expect("a page has its file");
        let [whole, seen] = self.page_on_the_stage(page);
        let on_the_stage = |area: &Rect| area.mapped(&Rect::UNIT, &whole).intersection(&seen);
        let buttons = Vec::from_iter(film.buttons.iter().filter_map(on_the_stage));
        let look = film.area.map_or(look, |area| Look {
            area: area.mapped(&Rect::UNIT, &whole),
            clip: seen,
            fit: Fit::Contain,
            ..look
        });
        let role = Role::from(medium.kind);
        let file = self.register(medium.path, role, None, named_at);
        let clip = Clip {
            role,
            file: Some(file),
            from: film.from,
            to: film.to.filter(|&to| to > film.from),
            trim_span: span,
            volume: if film.is_muted { 0.0 } else { 1.0 },
            duck: None,
            outputs: None,
            subtitles: None,
            soundfont: None,
            hold: true,
        };
        let play = |reader: &mut Reader, inside: &Context| {
            let clip = reader.part_of_a_film(span, inside, |_, _| Body::Clip(Box::new(clip)));
            reader.script.steps[clip].look = look;
            reader.script.films.push(PageFilm {
                clip,
                file,
                page: page_file,
                link,
                buttons: buttons.clone(),
            });
            clip
        };
        let whole = self.part_of_a_film(span, context, |reader, inside| {
            let first = (!film.starts_with_the_page).then(|| reader.wait_for_a_click(&buttons, span, inside));
            let playings = match film.loops {
                true => play(reader, inside),
                false => reader.part_of_a_film(span, inside, |reader, inside| Body::Together {
                    members: vec![play(reader, inside), reader.wait_for_a_click(&buttons, span, inside)],
                    strategy: Strategy::All,
                    grace: Time::ZERO,
                }),
            };
            reader.script.steps[playings].repeat = Repeat::Forever;
            Body::Sequence { members: first.into_iter().chain([playings]).collect(), transition: None }
        });
        self.script.steps[whole].asynchronous = true;
        whole
    }

    /// Where the whole page lies as it starts, and the part of the stage in which it is seen.
    fn page_on_the_stage(&self, page: StepId) -> [Rect; 2] {
        let Step { look, treatment, .. } = &self.script.steps[page];
        let crop = treatment.as_ref().and_then(|treatment| treatment.crop).unwrap_or(Rect::UNIT);
        let [width, height] = self.script.page(page).map_or([1; 2], Page::shape).map(f64::from);
        let fitted = look.area.fit_shape([width * crop.width, height * crop.height], look.fit);
        [Rect::UNIT.mapped(&crop, &fitted), fitted.clipped_to(&look.area).clipped_to(&look.clip)]
    }

    fn wait_for_a_click(&mut self, buttons: &[Rect], span: Span, context: &Context) -> StepId {
        let wait = self.part_of_a_film(span, context, |_, _| Body::Wait(Time::YEAR));
        let exit =
            |&area| WrittenExit { button: Button { span, area: Some(area), ..Button::default() }, to: None };
        self.script.steps[wait].exits = buttons.iter().map(exit).collect();
        wait
    }

    fn part_of_a_film(
        &mut self,
        span: Span,
        context: &Context,
        read: impl FnOnce(&mut Reader, &Context) -> Body,
    ) -> StepId {
        self.count_step(span);
        let step = self.enclose(span, context, read);
        self.script.steps[step].origin = Origin::Film;
        step
    }
}

fn warning(page: &Page, film: &Film, error: &MediaError, named_at: Span) -> Diagnostic {
    let (name, advice) = match &film.source {
        FilmSource::Linked(link) => {
            (quoted(link), "keep a whole copy of it in the PDF's folder, and link to that")
        }
        _ => ("in it".to_owned(), "play it with a `video` or an `audio` step between the pages"),
    };
    let (deck, number, kind) = (quoted_name(page.document.path()), page.index + 1, film.noun());
    let message =
        format!("{deck} is only partly drawn, on page {number}: the {kind} {name} does not play: {error}");
    Diagnostic::new(Code::PartlyDrawn, named_at, message, error.hint.as_deref().unwrap_or(advice))
}
