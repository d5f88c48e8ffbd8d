//! What the next lap makes of a table that has changed.

use std::fs::{self, File};
use std::sync::Arc;
use std::time::{Duration, SystemTime};

use jiff::civil::date;

use crate::base::calendar::Now;
use crate::base::time::Time;
use crate::show::{Loader, Show};

const TODAYS: &str =
    "play: [{rows: t.csv, where: {date: today}, as: {text: '${row.title}', for: '${row.length}'}}]";
const GOOD: &str = "date,length,title\n2027-03-01,1,One\n2027-03-02,1,Two\n";

struct Sign {
    folder: tempfile::TempDir,
    show: Arc<Show>,
}

fn on(day: i8) -> Now {
    Now::OnTheWall(date(2027, 3, day).at(12, 0, 0, 0))
}

impl Sign {
    fn playing(scenario: &str) -> Sign {
        let folder = tempfile::tempdir().unwrap();
        for name in ["t.csv", "other.csv"] {
            fs::write(folder.path().join(name), GOOD).unwrap();
        }
        let show =
            Loader { now: on(1), ..Loader::default() }.load_text(scenario, folder.path()).shows().remove(0);
        Sign { folder, show }
    }

    fn save(&self, text: &str, seconds_ago: u64) {
        let path = self.folder.path().join("t.csv");
        fs::write(&path, text).unwrap();
        let then = SystemTime::now() - Duration::from_secs(seconds_ago);
        File::options().write(true).open(path).unwrap().set_modified(then).unwrap();
    }

    /// The first words of the next lap, and how many faults were found.
    fn next_lap(&mut self, day: i8) -> (String, usize) {
        let loaded = self.show.relisted(on(day));
        self.show = loaded.shows().remove(0);
        (self.show.script.label(0.into()), loaded.media_faults().len())
    }
}

#[test]
fn the_last_good_table_stays_and_still_follows_the_date() {
    let changed = GOOD.replace("Two", "New");
    for bad in
        ["", "date,len", &format!("{changed}2027-03-02,soon,Bad\n"), &format!("{changed}2027-03-02,1,\"Ba\n")]
    {
        let mut sign = Sign::playing(TODAYS);
        sign.save(bad, 100);
        for _ in 0..2 {
            let (words, faults) = sign.next_lap(2);
            assert!(words == "Two" && faults > 0, "{bad}: {words}");
        }
        sign.save(&changed, 100);
        assert_eq!(sign.next_lap(2), ("New".to_owned(), 0));
        fs::remove_file(sign.folder.path().join("t.csv")).unwrap();
        assert_eq!(sign.next_lap(1), ("One".to_owned(), 1));
    }
}

#[test]
fn a_table_cut_at_any_byte_of_a_row_changes_nothing() {
    let mut sign = Sign::playing(TODAYS);
    for length in (0..GOOD.len()).filter(|&length| !GOOD[..length].ends_with('\n')) {
        sign.save(&GOOD[..length], 5);
        assert_eq!(sign.next_lap(2).0, "Two", "{length}");
    }
    sign.save(GOOD.replace("Two", "Typed").trim_end(), 100);
    assert_eq!(sign.next_lap(2), ("Typed".to_owned(), 0));
}

#[test]
fn a_table_is_read_again_only_once_it_has_changed() {
    let mut sign = Sign::playing(TODAYS);
    let first = sign.show.clone();
    sign.next_lap(1);
    assert!(sign.show.has_the_media_of(&first));
    sign.next_lap(2);
    assert!(!sign.show.has_the_media_of(&first));
    sign.save(&GOOD.replace("One", "New"), 100);
    sign.next_lap(1);
    assert!(!sign.show.has_the_media_of(&first));
}

#[test]
fn the_entries_of_a_schedule_stay_with_their_hours() {
    let mut sign = Sign::playing(
        "schedule: [{rows: t.csv, as: {dates: '${row.date}', play: [{text: '${row.title}', for: 1}]}}]",
    );
    sign.save(&GOOD.replace("2027-03-01,1,One\n", ""), 100);
    assert_eq!(sign.next_lap(1), ("One".to_owned(), 0));
}

#[test]
fn a_faulty_table_holds_back_no_other() {
    let scenario = TODAYS.replace("}}]", "}}, {rows: other.csv, as: {wait: '${row.length}'}}]");
    let mut sign = Sign::playing(&scenario);
    fs::remove_file(sign.folder.path().join("other.csv")).unwrap();
    sign.save(&GOOD.replace("One", "New"), 100);
    assert_eq!(sign.next_lap(1), ("New".to_owned(), 1));
    assert_eq!(sign.show.duration(), Time::seconds(3));
}
