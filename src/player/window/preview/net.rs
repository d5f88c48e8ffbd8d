//! Lays the net out and paints it on a thread of its own, so that the stage never waits for that.

use std::sync::Arc;
use std::sync::mpsc::{Receiver, Sender, channel};

use crate::authoring::diagram::NetView;
use crate::base::time::Time;
use crate::player::core::NetOverlay;
use crate::player::prompter::Preview;
use crate::player::window::presenter_screen::palette::GROUND;
use crate::show::Show;
use crate::system::parallel::Waker;

pub struct NetPainter {
    orders: Sender<NetOrder>,
    last_order: Option<NetOrder>,
    pictures: Receiver<Preview>,
    last_picture: Option<Preview>,
}

#[derive(Clone)]
struct NetOrder {
    show: Arc<Show>,
    net: NetOverlay,
    size: [u32; 2],
}

impl NetPainter {
    /// `wake` is called for each new picture.
    pub fn start(wake: Waker) -> NetPainter {
        let ((orders, to_paint), (painted, pictures)) = (channel(), channel());
        std::thread::spawn(move || paint(&to_paint, &painted, &wake));
        NetPainter { orders, last_order: None, pictures, last_picture: None }
    }

    /// Gives the last picture that was made, until this one is.
    pub fn picture(&mut self, show: &Arc<Show>, net: &NetOverlay, size: [u32; 2]) -> Option<Preview> {
        self.last_picture = self.pictures.try_iter().last().or(self.last_picture.take());
        let is_the_same =
            |last: &NetOrder| Arc::ptr_eq(&last.show, show) && (&last.net, last.size) == (net, size);
        if !self.last_order.as_ref().is_some_and(is_the_same) {
            let order = self.last_order.insert(NetOrder { show: show.clone(), net: net.clone(), size });
            let _ = self.orders.send(order.clone());
        }
        self.last_picture.clone()
    }
}

/// Of the orders that have piled up, it takes only the last.
fn paint(orders: &Receiver<NetOrder>, pictures: &Sender<Preview>, wake: &Waker) {
    let mut laid_out = None;
    for first in orders {
        let NetOrder { show, net, size } = orders.try_iter().last().unwrap_or(first);
        laid_out.take_if(|(last, _)| !Arc::ptr_eq(last, &show));
        let (_, view) = laid_out.get_or_insert_with(|| (show.clone(), NetView::new(show)));
        let time = net.travelling_at.unwrap_or(Time::NEVER);
        let _ = pictures.send(Preview::painted(size, GROUND, |canvas| view.draw(canvas, &net.marking, time)));
        wake();
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::show::Playthrough;
    use crate::show::tests::show_of;

    #[test]
    fn the_last_net_stays_up_until_that_of_an_edit_is_painted() {
        let (wake, woken) = channel();
        let mut painter = NetPainter::start(Arc::new(move || _ = wake.send(())));
        let mut picture_of = |show: &Arc<Show>| {
            let marking = Playthrough::planned(show, &[]).engine().marking(Time::ZERO);
            painter.picture(show, &NetOverlay { marking, travelling_at: None }, [300, 200])
        };
        let [short, long] =
            [1, 200].map(|slides| show_of(&format!("play:\n{}", "- wait: 1\n".repeat(slides))));
        assert!(picture_of(&short).is_none());
        woken.recv().unwrap();
        let before = picture_of(&short).unwrap();
        assert!(picture_of(&long).unwrap() == before);
        woken.recv().unwrap();
        assert!(picture_of(&long).unwrap().pixels != before.pixels);
    }
}
