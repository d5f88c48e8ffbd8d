//! What a graphics card is given to draw, and what happens to a picture that it cannot take.

use super::room::Room;
use super::window::RED;
use super::{Process, printed};

const OPTIONS: [&str; 3] = ["--renderer", "pixels", "--stats"];

/// Ends the show, and gives the bytes that were uploaded and the frames that were drawn.
fn work_of(room: &Room, mut player: Process) -> [u32; 2] {
    player.signal("TERM");
    assert_eq!(player.status(), Some(0));
    let stats = printed(&room.folder, "stdout");
    let line = stats.lines().find(|line| line.starts_with("uploaded to the card: ")).expect(&stats);
    Vec::from_iter(line.split(' ').filter_map(|word| word.parse().ok())).try_into().unwrap()
}

#[test]
fn a_picture_that_moves_is_uploaded_once() {
    let room = Room::new();
    room.folder.image("red.png", [64, 36], RED);
    let step =
        "{image: red.png, size: [320, 180], at: [0, 90], for: 60s, animate: [{time: 100%, at: [300, 90]}]}";
    let player = room.play(&format!("[{step}]\ncontrols: kiosk"), &OPTIONS);
    room.await_color([100, 180], RED);
    for edge in 321..=325 {
        room.await_color([edge, 180], RED);
    }
    let [bytes, frames] = work_of(&room, player);
    assert!(frames > 1, "{frames}");
    assert_eq!(bytes, 4 * 320 * 180 * room.scale.pow(2));
}

#[cfg(feature = "video")]
#[test]
fn a_film_too_wide_for_the_card_is_shown_with_one_warning_and_the_card_draws_what_follows() {
    use super::client::Client;
    use super::eventually;
    use super::window::{BLUE, MIDDLE};

    let room = Room::new();
    room.folder.ffmpeg("-f lavfi -i color=white:16400x2:d=2:r=4 -pix_fmt yuv420p -c:v ffv1 wide.mkv");
    let steps = "[{color: red, until: next}, {video: wide.mkv, fit: stretch, at: [300, 110], size: [40, 20], repeat: forever, until: next}, {color: blue, until: next}]";
    let player = room.play(steps, &OPTIONS);
    room.await_color(MIDDLE, RED);
    room.press("Next");
    // The first frames may have been scaled by the processor, before the card was open.
    eventually("a frame that is too large", || !printed(&room.folder, "stderr").is_empty());
    let mut client = Client::connect(&room.folder);
    let began = client.time();
    eventually("the film to play", || {
        client.time() > began + 1.0 && room.pixel(MIDDLE).iter().all(|&level| level > 250)
    });
    room.press("Next");
    room.await_color(MIDDLE, BLUE);
    work_of(&room, player);
    let warning = "warning: a picture of 16400 x 2 is too large for the graphics card; such pictures are drawn without it\n";
    assert_eq!(printed(&room.folder, "stderr"), warning);
}
