//! Where the parts of the presenter's screen are, for drawing them and for telling what is under the pointer.

use crate::base::stage::{Fit, Rect};

/// The screen is designed at this size, and these lengths are in its units.
const DESIGN: [f64; 2] = [1280.0, 720.0];
const MARGIN: f64 = 20.0;
const FOOTER: f64 = 92.0;
const BUTTON: f64 = 38.0;
/// The room above a pane for its label.
pub const LABEL: f64 = 28.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PresenterLayout {
    pub size: [u32; 2],
    /// Pixels to one unit of the design.
    pub unit: f64,
    /// All that is above the footer, within the margins.
    pub body: Rect,
    /// What the audience sees.
    pub now: Rect,
    pub next: Rect,
    /// The time that a video has left.
    pub clip: Rect,
    pub notes: Option<Rect>,
    pub footer: Rect,
}

/// Pixels to one unit, in a window of this size.
pub fn unit_for(size: [u32; 2]) -> f64 {
    (f64::from(size[0]) / DESIGN[0]).min(f64::from(size[1]) / DESIGN[1])
}

/// What lies within the margins of `rect`.
pub fn inside_margins(rect: Rect, unit: f64) -> Rect {
    let margin = MARGIN * unit;
    let (width, height) = (rect.width - 2.0 * margin, rect.height - 1.6 * margin);
    Rect { x: rect.x + margin, y: rect.y + 0.6 * margin, width, height }
}

impl PresenterLayout {
    /// A show that has notes anywhere keeps their pane throughout, so that nothing jumps between slides.
    pub fn new(size: [u32; 2], stage: [u32; 2], has_notes: bool) -> PresenterLayout {
        let (window, unit) = (Rect::sized(size), unit_for(size));
        let (gap, label) = (MARGIN * unit, LABEL * unit);
        let footer = Rect { y: window.height - FOOTER * unit, height: FOOTER * unit, ..window };
        let body = inside_margins(Rect { height: footer.y, ..window }, unit);
        let panes = Rect { y: body.y + label, height: body.height - label, ..body };
        let in_the_corner = |room: Rect| Rect { x: room.x, y: room.y, ..room.fit(stage, Fit::Contain) };
        let (now, next, clip, notes);
        if has_notes {
            now = in_the_corner(Rect { width: 0.5 * panes.width, height: 0.61 * panes.height, ..panes });
            let column = now.width.max(0.36 * panes.width);
            let top = now.bottom() + 0.5 * gap + label;
            next = in_the_corner(Rect { y: top, width: 0.6 * column, height: panes.bottom() - top, ..panes });
            clip = Rect { x: next.right() + gap, width: column - next.width - gap, ..next };
            notes = Some(Rect { x: panes.x + column + gap, width: panes.width - column - gap, ..panes });
        } else {
            let fitted = Rect { width: 0.62 * panes.width, ..panes }.fit(stage, Fit::Contain);
            now = Rect { x: panes.x, ..fitted };
            let left = now.right() + gap;
            let room = Rect { x: left, y: now.y, width: panes.right() - left, height: 0.6 * panes.height };
            next = in_the_corner(room);
            let top = next.bottom() + 0.5 * gap + label;
            clip =
                Rect { x: left, y: top, width: next.width.max(240.0 * unit), height: panes.bottom() - top };
            notes = None;
        }
        PresenterLayout { size, unit, body, now, next, clip, notes, footer }
    }

    /// The point of the `stage` that *Now* shows at a point of the screen, or would if it reached so far.
    pub fn to_stage(self, [x, y]: [f64; 2], stage: Rect) -> [f64; 2] {
        let point = Rect { x, y, width: 0.0, height: 0.0 }.mapped(&self.now, &stage);
        [point.x, point.y]
    }

    pub fn pause_button(&self) -> Rect {
        let side = BUTTON * self.unit;
        let y = self.footer.y + (self.footer.height - side) / 2.0;
        Rect { x: self.body.x, y, width: side, height: side }
    }

    pub fn reset_button(&self) -> Rect {
        let pause = self.pause_button();
        Rect { x: pause.right() + 8.0 * self.unit, ..pause }
    }
}
