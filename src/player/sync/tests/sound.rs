use super::room::{Player, Room, SoundCard};
use crate::base::time::Time;
use crate::player::core::{Command, KeyPress, PlayMode, Stroke};

fn room_with_cards(steps: &str, rates: [f64; 2]) -> Room {
    let sound = format!("'{}/media/plough.wav'", env!("CARGO_MANIFEST_DIR"));
    let mut room = Room::new(&format!("play: [{}]", steps.replace("SOUND", &sound)), PlayMode::default());
    room.add_a_follower(1.0001);
    room.leader.card = SoundCard::at_rate(rates[0]);
    room.followers[0].player.card = SoundCard::at_rate(rates[1]);
    room
}

fn card(player: &Player) -> &SoundCard {
    player.card.as_ref().unwrap()
}

fn apart(room: &Room) -> Time {
    card(&room.leader).heard().unwrap().distance_to(card(&room.followers[0].player).heard().unwrap())
}

#[test]
fn sound_cards_that_disagree_are_trimmed_together_gently_and_never_restarted() {
    let mut room = room_with_cards("{audio: SOUND, repeat: 100}", [0.9997, 1.0004]);
    room.run(3000);
    for _ in 0..60 {
        assert!(apart(room.run(1000)) < Time::millis(3), "{}", apart(&room));
    }
    for player in room.players() {
        assert_eq!(card(player).streams, 1);
        assert!(card(player).trims.iter().all(|trim| (trim - 1.0).abs() < 0.005));
    }
    assert!(room.leader.core.playhead().clock().distance_to(Time::millis(62_800)) < Time::millis(1));
}

#[test]
fn a_press_is_dated_beyond_what_a_follower_has_mixed_though_the_leader_is_silent() {
    let mut room = room_with_cards("{text: Wait, until: next}, {audio: SOUND}", [1.0; 2]);
    room.leader.card = None;
    room.run(6000).leader.core.handle_key(&KeyPress::plain("next", Stroke::Remote));
    let follower = &room.run(30).followers[0].player;
    let (start, heard) = (follower.playing()[0].1, card(follower).heard().unwrap());
    assert!(start > heard + Time::millis(100), "{start} {heard}");
    assert_eq!(card(&room.run(1000).followers[0].player).streams, 1);
}

#[test]
fn after_a_seek_all_sound_starts_at_one_instant() {
    let mut room = room_with_cards("{audio: SOUND, repeat: 100}", [1.0; 2]);
    room.run(3000).followers[0].player.core.handle_command(Command::SeekTo(Time::seconds(30)));
    room.run(500);
    assert!(room.players().all(|player| card(player).streams == 2));
    assert!(card(&room.leader).heard().unwrap() > Time::seconds(30));
    assert!(apart(&room) < Time::millis(2));
}
