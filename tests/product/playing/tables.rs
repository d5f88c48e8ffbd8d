//! Tables that change while a show plays.

use super::client::Client;
use super::{Process, eventually, printed};
use crate::support::Folder;

fn times_shown(folder: &Folder, title: &str) -> usize {
    printed(folder, "stdout").lines().filter(|cue| cue.ends_with(title)).count()
}

#[test]
fn a_kiosk_waits_for_its_table_keeps_the_last_good_one_and_follows_the_date() {
    let folder = Folder::new();
    let scenario = "{controls: kiosk, loop: true, play: [{rows: t.csv, where: {date: today}, as: {text: '${row.title}', for: 0.1}}]}";
    let _player = Process::headless(&folder, scenario, &["--now", "2027-03-01T23:59:57"]);
    eventually("the missing table", || printed(&folder, "stderr").contains("there is no file `t.csv`"));
    folder.write("t.csv", "date,title\n2027-03-02,Tomorrow\n");
    eventually("the next day", || times_shown(&folder, "Tomorrow") > 0);
    folder.write("t.csv", "date,title\n2027-03-02,Half\n2027-03-02,\"sav");
    let count = times_shown(&folder, "Tomorrow");
    eventually("more laps", || times_shown(&folder, "Tomorrow") > count + 15);
    folder.write("t.csv", "date,title\n2027-03-02,Half\nsoon,Bad\n");
    eventually("the fault", || printed(&folder, "stderr").contains("row 3, column `date`: expected a date"));
    folder.write("t.csv", "date,title\n2027-03-02,Mended\n");
    eventually("the new table", || times_shown(&folder, "Mended") > 0);
    assert_eq!(times_shown(&folder, "Half"), 0);
}

#[test]
fn a_watched_table_shows_within_the_lap_once_it_is_whole() {
    let folder = Folder::new();
    folder.write("t.csv", "title,length\nOld,1h\n");
    let scenario = "play: [{rows: t.csv, as: {text: '${row.title}', for: '${row.length}'}}]";
    let _player = Process::headless(&folder, scenario, &["--watch", "--ipc", "socket"]);
    let mut client = Client::connect(&folder);
    client.time();
    folder.write("t.csv", "title,length\nOld,1h\nNew,1");
    let later = client.time() + 2.5;
    eventually("some seconds", || client.time() > later);
    folder.write("show.yaml", format!("title: Edited\n{scenario}"));
    eventually("the edit", || client.get("media-title") == "Edited");
    assert_eq!(client.get("duration"), 3600.0);
    folder.write("t.csv", "title,length\nOld,1h\nNew,1h\n");
    eventually("the new row", || client.get("duration") == 7200.0);
}

#[test]
fn an_entry_that_begins_at_midnight_has_the_rows_of_the_new_day() {
    let folder = Folder::new();
    folder.write("t.csv", "date,title\n2027-03-01,Monday\n2027-03-02,Tuesday\n");
    let scenario = "schedule: [{to: '12:00', play: [{rows: t.csv, where: {date: today}, as: {text: '${row.title}', for: 0.2}}]}]";
    let _player = Process::headless(&folder, scenario, &["--now", "2027-03-01T23:59:55"]);
    eventually("the new day", || times_shown(&folder, "Tuesday") > 0);
    assert_eq!(times_shown(&folder, "Monday"), 0);
}
