//! Turns an order into a painting, and does again only what has changed.

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::overview::{OverviewPage, pixels_of};
use super::palette::{CAUTION, GROUND};
use super::planner::ScreenPlanner;
use super::screen::{MainArea, PresenterScreen};
use crate::base::stage::{Color, Rect, TextStyle};
use crate::paint::canvas::{Area, Canvas};
use crate::player::core::grid::Grid;
use crate::player::core::{Outlook, PresenterView};
use crate::player::prompter::Preview;
use crate::player::window::lettering::Lettering;
use crate::player::window::panels;
use crate::render::picture::Composition;
use crate::review::forecast::Goal;
use crate::system::parallel::Waker;

pub struct PaintOrder {
    pub outlook: Outlook,
    pub subject: PaintSubject,
}

pub enum PaintSubject {
    /// With the audience's picture, and the spot on it that is pointed at.
    Presenter { view: Box<PresenterView>, picture: Option<Composition>, spot: Option<Rect> },
    /// The overview alone, for a window of this size.
    Overview(Grid, [u32; 2]),
}

/// The layers of a painted screen, from the bottom up.
pub struct Painting(Vec<(Area, Preview)>);

#[derive(PartialEq)]
enum PaintedBase {
    Screen(Box<PresenterScreen>),
    Overview(OverviewPage, [u32; 2]),
}

/// What the audience sees, and where that goes.
#[derive(PartialEq)]
struct Mirror {
    area: Area,
    picture: Composition,
    spot: Option<Rect>,
    is_blank: bool,
}

pub struct Painter {
    goal: Option<Goal>,
    waker: Waker,
    planner: Option<ScreenPlanner>,
    lettering: Lettering,
    /// What each layer shows, and its pixels. The backdrop may have panels, which lie over the mirror.
    backdrop: Option<(PaintedBase, Preview, Option<Preview>)>,
    mirror: Option<(Mirror, Option<Preview>)>,
    scratch: Vec<u32>,
}

impl Painting {
    /// Sets every pixel of the `part`, also in a window that has grown since.
    pub fn draw(&self, canvas: &mut Canvas, part: Area) {
        let covered = self.0.first().map_or(Area::default(), |&(area, _)| area);
        for rest in part.without(covered) {
            canvas.fill(rest, GROUND.premultiplied());
        }
        for (area, layer) in &self.0 {
            canvas.draw(layer, [area.x, area.y], part, 1.0);
        }
    }
}

impl Painter {
    /// `waker` is called when something that a painting lacked is ready.
    pub fn new(goal: Option<Goal>, waker: Waker) -> Painter {
        let lettering = Lettering::default();
        Painter { goal, waker, planner: None, lettering, backdrop: None, mirror: None, scratch: Vec::new() }
    }

    pub fn make_previews(&mut self) {
        if let Some(planner) = &mut self.planner {
            planner.prompter.previews.work();
        }
    }

    /// Gives nothing if the last painting still holds, or if a better one can be had in a moment.
    pub fn paint(&mut self, order: &PaintOrder, instant: Instant) -> Option<Painting> {
        let PaintOrder { outlook, subject } = order;
        let show = outlook.lap.show();
        self.planner.take_if(|planner| !Arc::ptr_eq(&planner.show, show));
        let planner =
            self.planner.get_or_insert_with(|| ScreenPlanner::new(show, self.goal.as_ref(), &self.waker));
        let (backdrop, mirror) = match subject {
            PaintSubject::Overview(grid, size) => {
                (PaintedBase::Overview(planner.overview(outlook, *grid), *size), None)
            }
            PaintSubject::Presenter { view, picture, spot } => {
                let screen = planner.screen(outlook, view, instant);
                let area = pixels_of(view.layout.now);
                let in_the_mirror = Rect::sized([area.width, area.height]);
                let spot = spot.map(|spot| spot.mapped(&show.script.stage.rect(), &in_the_mirror));
                let picture = picture.clone().filter(|_| matches!(screen.body, MainArea::Panes(_)));
                let mirror = picture.map(|picture| Mirror { area, picture, spot, is_blank: view.is_blank });
                (PaintedBase::Screen(Box::new(screen)), mirror)
            }
        };
        let is_same = self.backdrop.as_ref().is_some_and(|(painted, ..)| *painted == backdrop);
        let is_mirror_same = self.mirror.as_ref().map(|(painted, _)| painted) == mirror.as_ref();
        if (is_same && is_mirror_same) || planner.prompter.previews.awaited_until(instant).is_some() {
            return None;
        }
        if !is_same {
            let (under, over) = self.paint_backdrop(&backdrop);
            self.backdrop = Some((backdrop, under, over));
        }
        if !is_mirror_same {
            let pixels = mirror.as_ref().and_then(|mirror| self.paint_mirror(mirror));
            self.mirror = mirror.map(|mirror| (mirror, pixels));
        }
        let (_, under, over) = self.backdrop.as_ref()?;
        let whole = pixels_of(Rect::sized(under.size));
        let mut layers = vec![(whole, under.clone())];
        if let Some((mirror, Some(pixels))) = &self.mirror {
            layers.push((mirror.area, pixels.clone()));
        }
        layers.extend(over.clone().map(|panels| (whole, panels)));
        Some(Painting(layers))
    }

    /// When the painting next changes with no new order.
    pub fn changes_at(&self, order: &PaintOrder, instant: Instant) -> Option<Instant> {
        let clock = match &order.subject {
            // The time of day goes on while the timer is paused.
            PaintSubject::Presenter { view, .. } => {
                view.timer.next_second(instant).or(Some(instant + Duration::from_secs(1)))
            }
            PaintSubject::Overview(..) => None,
        };
        let previews = &self.planner.as_ref()?.prompter.previews;
        [clock, previews.awaited_until(instant), previews.wake_at()].into_iter().flatten().min()
    }

    fn paint_backdrop(&mut self, backdrop: &PaintedBase) -> (Preview, Option<Preview>) {
        let lettering = &mut self.lettering;
        match backdrop {
            PaintedBase::Overview(overview, size) => {
                (Preview::painted(*size, GROUND, |canvas| overview.draw(canvas, lettering)), None)
            }
            PaintedBase::Screen(screen) => {
                let size = screen.layout.size;
                let under = Preview::painted(size, GROUND, |canvas| screen.draw(canvas, lettering));
                let panels =
                    || Preview::painted(size, Color::CLEAR, |canvas| screen.draw_panels(canvas, lettering));
                (under, screen.has_panels().then(panels))
            }
        }
    }

    /// Behind a blank, the speaker still sees faintly what will come back.
    fn paint_mirror(&mut self, mirror: &Mirror) -> Option<Preview> {
        let mut raster =
            mirror.picture.miniature([mirror.area.width, mirror.area.height], &mut self.scratch)?;
        let mut canvas = Canvas::new(&mut raster.pixels, raster.size);
        let whole = canvas.area();
        if mirror.is_blank {
            canvas.fill_faded(whole, Color::BLACK.premultiplied(), 0.86);
            let style = TextStyle { color: CAUTION, ..TextStyle::plain(whole.width as f32 / 22.0) };
            self.lettering.write(&mut canvas, "The screen is blank", whole.rect(), style);
        }
        if let Some(spot) = mirror.spot {
            panels::spot(&mut canvas, spot);
        }
        Some(Preview::new(raster))
    }
}
