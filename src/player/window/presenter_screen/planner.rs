//! Works out what the presenter's screen and the overview should show.

use std::sync::Arc;
use std::time::Instant;

use super::footer::Footer;
use super::notes::{Notes, Topic};
use super::overview::{OverviewPage, pixels_of};
use super::screen::{MainArea, Panes, PresenterScreen};
use crate::authoring::diagram::NetView;
use crate::base::stage::{Color, Rect};
use crate::base::time::Time;
use crate::model::engine::{Marking, Snapshot};
use crate::paint::typeset::Typesetter;
use crate::player::core::grid::Grid;
use crate::player::core::{Outlook, PresenterView, Shot};
use crate::player::prompter::{self, ClipCountdown, PlanPosition, Preview, Prompter};
use crate::review::forecast::Goal;
use crate::show::{Show, scenes};
use crate::system::parallel::Waker;

/// Works out the screens of one show.
pub struct ScreenPlanner {
    pub show: Arc<Show>,
    pub prompter: Prompter,
    waker: Waker,
    typesetter: Typesetter,
    notes: Option<Notes>,
    net: NetView,
    /// The net's last picture, with the marking that it shows.
    net_picture: Option<(Marking, Preview)>,
}

impl ScreenPlanner {
    pub fn new(show: &Arc<Show>, goal: Option<&Goal>, waker: &Waker) -> ScreenPlanner {
        ScreenPlanner {
            show: show.clone(),
            prompter: Prompter::new(show, goal, waker),
            waker: waker.clone(),
            typesetter: Typesetter::default(),
            notes: None,
            net: NetView::new(show.clone()),
            net_picture: None,
        }
    }

    pub fn screen(&mut self, outlook: &Outlook, view: &PresenterView, instant: Instant) -> PresenterScreen {
        let place = PlanPosition::of(outlook);
        let footer = Footer {
            timing: self.prompter.timing(outlook, place.playing, view.timer, instant),
            scene: place.playing + 1,
            scenes: place.scenes.len().max(1),
            time_of_day: jiff::ZonedDateTime::now().strftime("%H:%M").to_string(),
        };
        let body = match view.grid {
            Some(grid) => MainArea::Overview(self.overview(outlook, grid)),
            None if view.shows_phone_code => MainArea::PhoneCode(view.phone_url.clone()),
            None if view.shows_net => MainArea::Net(self.net(outlook, size_of(view.layout.body))),
            None => MainArea::Panes(self.panes(outlook, view, &place)),
        };
        PresenterScreen { layout: view.layout, body, footer, help: view.help, error: view.error.clone() }
    }

    pub fn overview(&mut self, outlook: &Outlook, grid: Grid) -> OverviewPage {
        let PlanPosition { plan, scenes, playing } = PlanPosition::of(outlook);
        let shown = Vec::from_iter(grid.shown().filter_map(|index| scenes.get(index)));
        let shots = shown.iter().map(|scene| Shot::of_scene(&plan, scene)).collect();
        let pictures = self.prompter.previews.of(shots, size_of(grid.picture(0)));
        let titles = shown.iter().map(|scene| prompter::caption(&plan, scene));
        OverviewPage { grid, playing, scenes: titles.zip(pictures).collect() }
    }

    fn net(&mut self, outlook: &Outlook, size: [u32; 2]) -> Preview {
        let (marking, size) = (outlook.lap.engine().marking(outlook.now), size.map(|side| side.max(1)));
        self.net_picture.take_if(|(shown, picture)| *shown != marking || picture.size != size);
        let (_, picture) = self.net_picture.get_or_insert_with(|| {
            let picture =
                Preview::painted(size, Color::BLACK, |canvas| self.net.draw(canvas, &marking, Time::NEVER));
            (marking, picture)
        });
        picture.clone()
    }

    fn panes(&mut self, outlook: &Outlook, view: &PresenterView, place: &PlanPosition) -> Panes {
        let alert = match view.typed {
            Some(number) if (1..=place.scenes.len()).contains(&number) => {
                Some(format!("Enter goes to scene {number}"))
            }
            Some(number) => Some(format!("There is no scene {number}")),
            None => prompter::alert(outlook, view.is_blank, view.motion)
                .or_else(|| view.is_pen_on.then(|| "The pen is on".to_owned()))
                .or_else(|| view.lacks_sound.then(|| "No sound device".to_owned())),
        };
        let next = self.prompter.next(outlook, place, size_of(view.layout.next));
        let snapshot = outlook.snapshot();
        let clip = ClipCountdown::playing(&self.show, &snapshot);
        let section = scenes::section(&self.show.script, place.step()).map(str::to_owned);
        Panes { alert, section, next, clip, notes: self.notes(view, place, &snapshot) }
    }

    fn notes(&mut self, view: &PresenterView, place: &PlanPosition, snapshot: &Snapshot) -> Option<Preview> {
        let topic =
            Topic::new(&self.show, place.step(), snapshot, pixels_of(view.layout.notes?), view.layout.unit);
        self.notes.take_if(|notes| notes.topic != topic);
        let set = || Notes::new(&self.show, topic, view.scrolled, &mut self.typesetter, &self.waker);
        Some(self.notes.get_or_insert_with(set).picture(view.scrolled, &mut self.typesetter))
    }
}

fn size_of(rect: Rect) -> [u32; 2] {
    let area = pixels_of(rect);
    [area.width, area.height]
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::player::core::{Command, Core, Direction, PlayMode};
    use crate::show::tests::variants_of;

    #[test]
    fn the_speaker_is_told_of_any_speed_or_direction_but_the_usual() {
        let (variants, instant) = (variants_of("play: [{wait: 1min}]"), Instant::now());
        let mut core = Core::new(&variants, PlayMode::default(), None, [640, 360], instant);
        core.handle_presenter_window(Some([640, 360]));
        let mut planner = ScreenPlanner::new(&variants.all()[0], None, &(Arc::new(|| ()) as Waker));
        for (command, alert) in [
            (Command::Shuttle(Direction::Backward), Some("Rewinding at 1×")),
            (Command::Shuttle(Direction::Backward), Some("Rewinding at 2×")),
            (Command::Shuttle(Direction::Forward), None),
            (Command::Speed(0.5), Some("Playing at 0.5×")),
            (Command::Stop, Some("Paused")),
        ] {
            core.handle_command(command);
            let screen = planner.screen(&core.outlook(), &core.presenter_view().unwrap(), instant);
            let MainArea::Panes(panes) = screen.body else { panic!("the panes are covered") };
            assert_eq!(panes.alert.as_deref(), alert);
        }
    }
}
