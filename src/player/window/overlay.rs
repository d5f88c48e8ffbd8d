//! All that is drawn over the picture.

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::bar::{Bar, Layout};
use super::{Player, panels};
use crate::authoring::diagram::NetView;
use crate::base::stage::{Rect, TextStyle};
use crate::base::time::Time;
use crate::model::engine::Token;
use crate::paint::canvas::{Area, Canvas};
use crate::paint::typeset::{Paragraph, Typesetter};
use crate::player::projection::FRAME;
use crate::player::session::Session;
use crate::show::Show;

/// How long a token is seen travelling after its transition has fired, with a little to spare.
const TRAVEL: Time = Time::millis(450);

/// Two that are equal draw the same pixels.
#[derive(PartialEq)]
pub struct Overlay {
    layout: Layout,
    bar: Option<Bar>,
    help: bool,
    error: Option<String>,
    /// The tokens, and the time while any of them travels.
    net: Option<(Vec<Token>, Option<Time>)>,
}

#[derive(Default)]
pub struct Painter {
    typesetter: Typesetter,
    net: Option<(Arc<Show>, NetView)>,
}

impl Player {
    pub(super) fn overlay(&mut self, instant: Instant) -> Overlay {
        let layout = self.layout();
        let bar = self
            .pointer
            .shows_controls(instant)
            .then(|| Bar::of(&self.session, layout, self.pointer.dragged_to()));
        let Session { view, transport, .. } = &mut self.session;
        let net = view.net.then(|| {
            let now = transport.now();
            let tokens = transport.engine.tokens(now);
            let is_travelling =
                transport.rate() != 0.0 && tokens.iter().any(|token| now < token.since + TRAVEL);
            (tokens, is_travelling.then_some(now))
        });
        Overlay { layout, bar, help: view.help, error: view.error.clone(), net }
    }
}

impl Overlay {
    /// How soon it needs drawing again, if it changes by itself.
    pub fn interval(&self, session: &Session) -> Option<Duration> {
        match self {
            _ if session.transport.rate() == 0.0 => None,
            Overlay { net: Some((_, Some(_))), .. } => Some(FRAME),
            Overlay { bar: Some(_), .. } => Some(3 * FRAME),
            _ => None,
        }
    }
}

impl Painter {
    pub fn draw(&mut self, canvas: &mut Canvas, overlay: &Overlay, show: &Arc<Show>) {
        if let Some((tokens, time)) = &overlay.net {
            self.net.take_if(|(drawn, _)| !Arc::ptr_eq(drawn, show));
            let (_, view) = self.net.get_or_insert_with(|| (show.clone(), NetView::new(show.clone())));
            view.draw(canvas, tokens, time.unwrap_or(Time::NEVER));
        }
        if let Some(bar) = &overlay.bar {
            bar.draw(canvas, self, overlay.layout);
        }
        if overlay.help {
            panels::help(canvas, self, overlay.layout.unit);
        }
        if let Some(error) = &overlay.error {
            panels::error(canvas, self, overlay.layout.unit, error);
        }
    }

    pub fn text(&mut self, canvas: &mut Canvas, text: &str, rect: Rect, style: TextStyle) {
        let area = Area::rounded(rect);
        let paragraph = Paragraph {
            text: text.into(),
            style,
            size: [area.width as f32, area.height as f32],
            banded: false,
        };
        let patch = self.typesetter.draw(&paragraph, 1.0, area.moved([-area.x, -area.y]).edges());
        canvas.draw(&patch.raster, [area.x + patch.offset[0], area.y + patch.offset[1]], area, 1.0);
    }
}
