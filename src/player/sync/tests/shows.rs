//! Which show a follower plays, as days pass and files are edited.

use jiff::Timestamp;

use super::room::{Room, lineup_of};
use crate::base::calendar::Now;
use crate::player::core::Timetable;
use crate::player::sync::description::Description;
use crate::player::sync::follower::hearing::shows_like;
use crate::show::{Loader, Playthrough};

#[test]
fn a_follower_picks_the_rows_of_its_leaders_today() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("show.yaml");
    std::fs::write(folder.path().join("events.csv"), "date,event\n2001-03-02,Ploughing\n2001-03-03,Bread\n")
        .unwrap();
    let text = "play: [{rows: events.csv, where: {date: today}, as: {text: '${row.event}', for: 9s}}]";
    std::fs::write(&path, text).unwrap();
    let read_on = |day: &str| {
        let now = Now::OnTheWall(day.parse().unwrap());
        Loader { now, ..Loader::default() }.load(&path).lineup.unwrap()
    };
    let leaders = Description::of(&read_on("2001-03-03T00:00").variants_of(0));
    let followed = shows_like(&leaders, &mut read_on("2001-03-02T23:59")).unwrap();
    let (show, lap) = (&followed.all()[0], Playthrough::new(&followed.all()[0], &[]));
    let playing = lap.engine().snapshot(Default::default()).playing;
    assert_eq!(show.script.content(playing[0].step, None), "Bread");
}

#[test]
fn two_tables_of_one_name_are_no_difference() {
    let folder = tempfile::tempdir().unwrap();
    let rows = |name: &str| format!("{{rows: ../{name}/t.csv, as: {{text: '${{row.word}}', for: 1s}}}}");
    for (path, text) in [
        ("a/t.csv", "word\nOne\n"),
        ("b/t.csv", "word\nTwo\n"),
        ("show/show.yaml", &format!("play: [{}, {}]", rows("a"), rows("b"))),
    ] {
        let path = folder.path().join(path);
        std::fs::create_dir(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
    }
    let lineup = Loader::default().load(&folder.path().join("show/show.yaml")).lineup.unwrap();
    let description = Description::of(&lineup.variants_of(0));
    assert_eq!(description.difference_from(&description), None);
}

#[test]
fn an_edit_at_a_follower_waits_until_its_leader_has_gone() {
    let entry = |hours: &str, word: &str| format!("\n  - {{{hours} play: [{{text: {word}, for: 60s}}]}}");
    let past = entry("dates: 2001-03-02,", "Past") + &entry("dates: 2001-03-03,", "Past");
    let old = format!("schedule:{past}{}", entry("", "Old"));
    let (mut room, mut timetable) = (Room::of_three(&old), Timetable::new(lineup_of(&old)));
    let edited = lineup_of(&format!("schedule:{}", entry("", "New")));
    timetable.handle_reload(&mut room.followers[0].player.core, edited, Timestamp::now());
    for (is_cut_off, cues) in [(false, &["Old"][..]), (true, &["Old", "New"])] {
        room.followers[0].is_cut_off = is_cut_off;
        timetable.follow(&mut room.run(100).followers[0].player.core, Timestamp::now());
        assert_eq!(room.run(100).followers[0].player.cue_names(), cues);
    }
}
