//! A transition as pieces of its two groups. The processor and the graphics card both draw these.

use super::display::{Blend, Blending, Group};
use super::viewport::Viewport;
use crate::base::transition::EffectKind;
use crate::paint::canvas::Area;

/// How the transitions round something have it drawn.
#[derive(Clone, Copy)]
pub(super) struct Showing {
    pub clip: Area,
    /// How far a push has moved it.
    pub shift: [i32; 2],
    pub opacity: f32,
}

pub(super) struct Piece<'a, Leaf> {
    pub group: &'a Group<Leaf>,
    pub showing: Showing,
    /// The group fades as a whole, so that its leaves do not show through each other.
    pub is_one_picture: bool,
}

impl<Leaf> Blend<Leaf> {
    /// The pieces come bottom first.
    pub(super) fn pieces(&self, viewport: Viewport, showing: Showing) -> Vec<Piece<'_, Leaf>> {
        let Blend { outgoing, incoming, effect: Blending { kind, towards, progress, .. } } = self;
        let Showing { clip, shift, opacity } = showing;
        let plain = |group, showing| Piece { group, showing, is_one_picture: false };
        let as_one = |group, share: f32| Piece {
            group,
            showing: Showing { opacity: opacity * share, ..showing },
            is_one_picture: true,
        };
        match kind {
            EffectKind::Fade => {
                let (kept, fading) = (self.kept(viewport).moved(shift), opacity * self.effect.remainder());
                let inside = clip.intersection(kept).map(|clip| Showing { clip, ..showing });
                let outside = clip.without(kept).map(|clip| Showing { clip, shift, opacity: fading });
                let old = inside.into_iter().chain(outside).map(|showing| plain(outgoing, showing));
                old.chain([as_one(incoming, *progress)]).collect()
            }
            EffectKind::Dip if *progress < 0.5 => vec![as_one(outgoing, 1.0 - 2.0 * progress)],
            EffectKind::Dip => vec![as_one(incoming, 2.0 * progress - 1.0)],
            // A wipe moves only the edge between the two pictures, and a push takes them along.
            EffectKind::Wipe | EffectKind::Push => {
                let (stage, [across, down]) = (viewport.whole.moved(shift), towards.step());
                let whole_way = [across * f64::from(stage.width), down * f64::from(stage.height)];
                let gone = whole_way.map(|length| (length * f64::from(*progress)).round() as i32);
                let to_go = [0, 1].map(|axis| gone[axis] - whole_way[axis] as i32);
                let pieces = [(outgoing, gone), (incoming, to_go)].into_iter().filter_map(|(group, by)| {
                    let pushed = [shift[0] + by[0], shift[1] + by[1]];
                    let shift = if *kind == EffectKind::Push { pushed } else { shift };
                    Some(plain(group, Showing { clip: clip.intersection(stage.moved(by))?, shift, opacity }))
                });
                pieces.collect()
            }
        }
    }

    /// Where the outgoing group of a fade has not begun to fade.
    pub(super) fn kept(&self, viewport: Viewport) -> Area {
        if self.effect.remainder() == 1.0 {
            return viewport.whole;
        }
        self.effect.covered.and_then(|rect| viewport.uncropped().visible(rect)).unwrap_or_default()
    }
}
