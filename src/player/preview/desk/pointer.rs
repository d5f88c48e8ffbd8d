//! The mouse: drags on the stage, and seeks, scrolls and zooms on the timeline.

use super::boxes::{self, BoxDrag, Handle};
use super::{Desk, Grip, Notice, keys};
use crate::authoring::placing;
use crate::base::diagnostic::Edit;
use crate::base::stage::Rect;
use crate::model::net::StepId;
use crate::player::core::{Command, Core, PointerEvent};
use crate::player::preview::messages::{Errand, TextPlace};

// These lengths are in the layout's units.
const REACH_OF_A_CORNER: f64 = 9.0;
const SLIP_OF_A_CLICK: f64 = 4.0;

const ZOOM_OF_A_NOTCH: f64 = 1.25;

impl Desk {
    pub fn handle_pointer(&mut self, core: &mut Core, event: PointerEvent, has_control: bool) {
        match event {
            PointerEvent::Moved(point) | PointerEvent::TouchMoved(point) => {
                self.pointer = Some(point);
                self.follow_the_hand(core, point);
            }
            PointerEvent::Left if self.grip.is_none() => self.pointer = None,
            PointerEvent::Pressed => self.press(core, has_control),
            PointerEvent::Touched(point) => {
                self.pointer = Some(point);
                self.press(core, has_control);
            }
            PointerEvent::Released | PointerEvent::Lifted => self.release(core),
            PointerEvent::Scrolled(notches) => self.scroll(core, notches, has_control),
            PointerEvent::Left => {}
        }
    }

    /// Ends what the mouse is doing, and writes nothing.
    pub(super) fn let_go(&mut self, core: &mut Core) {
        if let Some(Grip::Playhead { was_paused, .. }) = self.grip.take() {
            core.handle_command(Command::Pause(was_paused));
        }
    }

    pub(super) fn on_the_stage(&self, core: &Core, [x, y]: [f64; 2]) -> [f64; 2] {
        let point = Rect { x, y, width: 0.0, height: 0.0 }.mapped(&self.layout.stage.rect(), &stage_of(core));
        [point.x, point.y]
    }

    /// The box that a press would take. A button is pressed instead.
    pub(super) fn hovered_handle(&self, core: &Core) -> Option<Handle> {
        let is_free = |point: &[f64; 2]| {
            self.layout.top.rect().contains(*point)
                && self.layout.net.is_none_or(|net| !net.rect().contains(*point))
        };
        let point = self.on_the_stage(core, self.pointer.filter(is_free)?);
        let handle = boxes::handle_at(core, point, self.in_stage_units(core, REACH_OF_A_CORNER));
        handle.filter(|_| !core.has_a_button_at(point) && !self.shows_help)
    }

    /// What a drag would write, or why it cannot.
    pub(super) fn edits_of(core: &Core, drag: &BoxDrag) -> Result<Vec<Edit>, Notice> {
        let (script, step) = (&core.playhead().show().script, drag.handle.step);
        let edits =
            drag.area(stage_of(core)).map_or(Ok(Vec::new()), |area| placing::edits(script, step, area));
        let name =
            if script.steps[script.as_written(step)].id.is_some() { script.as_written(step) } else { step };
        edits
            .map_err(|reason| Notice::Trouble(format!("Cannot move {}: it {reason}.", script.describe(name))))
    }

    fn in_stage_units(&self, core: &Core, units: f64) -> f64 {
        units * self.layout.unit * stage_of(core).width / f64::from(self.layout.stage.width)
    }

    fn press(&mut self, core: &mut Core, has_control: bool) {
        // A release can be lost to another window.
        self.let_go(core);
        self.notice = None;
        let Some(point) = self.pointer.filter(|_| !std::mem::take(&mut self.shows_help)) else { return };
        let (handle, on_the_stage) = (self.hovered_handle(core), self.on_the_stage(core, point));
        if has_control {
            if let Some(step) =
                handle.map(|handle| handle.step).or_else(|| self.step_of_the_row_at(core, point))
            {
                self.show_the_source(core, step);
            }
        } else if let Some(handle) = handle {
            self.grip = Some(Grip::Box(BoxDrag { handle, from: on_the_stage, to: None }));
            core.handle_command(Command::Pause(true));
        } else if self.layout.track.rect().contains(point) {
            let (plan, was_paused) = (core.playhead().plan().into(), core.playhead().motion().is_paused);
            self.grip = Some(Grip::Playhead { plan, was_paused });
            core.handle_command(Command::Pause(true));
            self.follow_the_hand(core, point);
        } else if let Some(step) = self.step_of_the_row_at(core, point) {
            super::following::show_one_of(core, &[step]);
        } else if self.layout.play_button().contains(point) {
            keys::play_or_pause(core);
        } else {
            core.handle_button_at(on_the_stage);
        }
    }

    fn follow_the_hand(&mut self, core: &mut Core, point: [f64; 2]) {
        let ([x, y], slip) = (self.on_the_stage(core, point), self.in_stage_units(core, SLIP_OF_A_CLICK));
        match &mut self.grip {
            Some(Grip::Playhead { plan, .. }) => {
                core.handle_place(plan, self.view.time_at(point[0], &self.layout, plan))
            }
            Some(Grip::Box(drag))
                if drag.to.is_some() || (x - drag.from[0]).hypot(y - drag.from[1]) > slip =>
            {
                // A box that is dropped off the stage could never be taken again.
                let stage = stage_of(core);
                drag.to = Some([x.clamp(0.0, stage.width), y.clamp(0.0, stage.height)]);
                self.notice = Desk::edits_of(core, drag).err();
            }
            _ => {}
        }
    }

    fn release(&mut self, core: &mut Core) {
        if let Some(Grip::Box(drag)) = &self.grip
            && let Ok(edits) = Desk::edits_of(core, drag)
            && !edits.is_empty()
        {
            self.errands.push(Errand::Write(core.playhead().show().script.sources.clone(), edits));
        }
        self.let_go(core);
    }

    fn scroll(&mut self, core: &Core, notches: f64, has_control: bool) {
        let Some(point) = self.pointer.filter(|&point| self.layout.timeline.rect().contains(point)) else {
            return;
        };
        let plan = core.playhead().plan();
        if has_control {
            self.view.zoom(
                ZOOM_OF_A_NOTCH.powf(notches),
                self.view.time_at(point[0], &self.layout, &plan),
                &plan,
            );
        } else if self.layout.track.rect().contains(point) {
            self.view.scroll(notches, &plan);
        } else {
            self.view.scroll_rows(notches, &self.timeline(core, &plan));
        }
    }

    fn step_of_the_row_at(&self, core: &Core, point: [f64; 2]) -> Option<StepId> {
        let mut rows = self.timeline(core, &core.playhead().plan()).rows.into_iter().enumerate();
        rows.find(|&(index, _)| self.layout.row(index).contains(point)).map(|(_, row)| row.step)
    }

    fn show_the_source(&mut self, core: &Core, step: StepId) {
        let script = &core.playhead().show().script;
        let span = script.steps[step].span;
        if !script.sources.can_be_quoted(span.file) {
            return;
        }
        let file = &script.sources[span.file];
        let name = script.sources.short_path(span.file).display();
        let words = format!("This step is on line {} of {name}.", script.line(span));
        self.notice = Some(Notice::Plain(words));
        self.errands.push(Errand::ShowSource(TextPlace::new(file, span.bytes().start)));
    }
}

pub(super) fn stage_of(core: &Core) -> Rect {
    core.playhead().show().script.stage.rect()
}
