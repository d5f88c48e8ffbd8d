//! The shipped gallery piece, on two machines with a screen each, a sensor and a lighting desk.

use super::osc::{Desk, free_port, oscsend};
use super::room::Room;
use super::together::{address_of, await_words};
use super::{Process, eventually, printed};
use crate::support::project;

const UP: &str = "/lights/house f 1.000000";
const DOWN: &str = "/lights/house f 0.100000";

struct Machine {
    room: Room,
    sensor_port: String,
}

impl Machine {
    /// The films last an hour here, so that they are still playing however slow the test is.
    fn new() -> Machine {
        let (room, scenario) =
            (Room::new(), std::fs::read_to_string(project("scenarios/gallery.yaml")).unwrap());
        let media = format!("{}/", project("media").display());
        let longer =
            scenario.replace("../media/", &media).replace("    together:", "    repeat: 900\n    together:");
        room.folder.write("show.yaml", longer);
        Machine { room, sensor_port: free_port() }
    }

    fn start(&self, desk: &Desk, options: &str) -> Process {
        let options = format!("{options} --osc {} --osc-out 127.0.0.1:{}", self.sensor_port, desk.port);
        Process::player(&self.room.folder, self.room.mpn(), &Vec::from_iter(options.split(' ')))
    }

    fn trip_the_sensor(&self) {
        oscsend(&self.room.folder, &self.sensor_port, "/mpn/signal/door i 1");
    }

    fn glance(&self) -> Vec<[u8; 3]> {
        (0..36).flat_map(|row| (0..16).map(move |column| self.room.pixel([40 * column, 10 * row]))).collect()
    }

    /// Gives the picture, once that is not black.
    fn await_a_picture(&self) -> Vec<[u8; 3]> {
        let mut last = Vec::new();
        eventually("a picture that stands still", || {
            let before = std::mem::replace(&mut last, self.glance());
            before == last && last.iter().all(|&pixel| pixel != [0; 3])
        });
        last
    }

    fn await_a_film(&self, still: &[[u8; 3]]) {
        let mut seen = vec![still.to_vec()];
        eventually("a film", || {
            let now = self.glance();
            seen.extend((!seen.contains(&now)).then_some(now));
            seen.len() > 5
        });
    }
}

#[test]
fn the_lights_get_the_right_messages_though_the_follower_and_the_leader_are_killed_in_turn() {
    let (desk, here, there) = (Desk::new(), Machine::new(), Machine::new());
    let mut leader = here.start(&desk, "--screen left --lead 0");
    let address = address_of(&here.room.folder);
    let (lead, follow) =
        (format!("--screen left --lead {address}"), format!("--screen right --follow {address}"));
    let follower = there.start(&desk, &follow);
    await_words(&there.room.folder, "stderr", "following: ", 1);
    let stills = [here.await_a_picture(), there.await_a_picture()];
    assert_ne!(stills[0], stills[1], "each shows its own part");
    desk.expect(&[UP]);

    there.trip_the_sensor();
    here.await_a_film(&stills[0]);
    there.await_a_film(&stills[1]);
    desk.expect(&[UP, DOWN]);

    follower.signal("KILL");
    drop(follower);
    eventually("the screen to go dark", || there.room.pixel([320, 180]) == [0; 3]);
    let mut follower = there.start(&desk, &follow);
    there.await_a_film(&stills[1]);
    desk.expect(&[UP, DOWN]);

    leader.signal("KILL");
    leader.status();
    await_words(&there.room.folder, "stderr", "has gone; playing on alone", 1);
    there.await_a_film(&stills[1]);
    let mut leader = here.start(&desk, &lead);
    desk.expect(&[UP, DOWN, UP]);
    eventually("the follower to rejoin", || there.glance() == stills[1]);

    here.trip_the_sensor();
    there.await_a_film(&stills[1]);
    desk.expect(&[UP, DOWN, UP, DOWN]);
    leader.signal("TERM");
    desk.expect(&[UP, DOWN, UP, DOWN, UP]);
    follower.signal("TERM");
    assert_eq!(
        [leader.status(), follower.status()],
        [Some(0); 2],
        "{}",
        printed(&there.room.folder, "stderr")
    );
    oscsend(&there.room.folder, &desk.port, "/last");
    desk.expect(&[UP, DOWN, UP, DOWN, UP, "/last "]);
}
