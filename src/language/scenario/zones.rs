//! What to suggest for a time zone that is not known.

use jiff::tz::TimeZoneDatabase;

use crate::base::diagnostic::{nearest, quoted};

/// The abbreviations that people know their zone by, and a place that keeps that time through the year. Some
/// abbreviations stand for several zones.
const ABBREVIATIONS: &[(&[&str], &str)] = &[
    (&["PST", "PDT", "PT", "Pacific"], "America/Los_Angeles"),
    (&["MST", "MDT", "MT", "Mountain"], "America/Denver"),
    (&["CST", "CDT", "CT", "Central"], "America/Chicago"),
    (&["EST", "EDT", "ET", "Eastern"], "America/New_York"),
    (&["AKST", "AKDT"], "America/Anchorage"),
    (&["HST"], "Pacific/Honolulu"),
    (&["AST", "ADT"], "America/Halifax"),
    (&["NST", "NDT"], "America/St_Johns"),
    (&["BRT"], "America/Sao_Paulo"),
    (&["ART"], "America/Argentina/Buenos_Aires"),
    (&["GMT", "BST", "UK"], "Europe/London"),
    (&["WET", "WEST"], "Europe/Lisbon"),
    (&["CET", "CEST", "MEZ", "MESZ"], "Europe/Berlin"),
    (&["EET", "EEST"], "Europe/Athens"),
    (&["MSK"], "Europe/Moscow"),
    (&["TRT"], "Europe/Istanbul"),
    (&["WAT"], "Africa/Lagos"),
    (&["CAT"], "Africa/Maputo"),
    (&["EAT"], "Africa/Nairobi"),
    (&["SAST"], "Africa/Johannesburg"),
    (&["AST"], "Asia/Riyadh"),
    (&["GST"], "Asia/Dubai"),
    (&["PKT"], "Asia/Karachi"),
    (&["IST"], "Asia/Kolkata"),
    (&["IST"], "Europe/Dublin"),
    (&["IST", "IDT"], "Asia/Jerusalem"),
    (&["ICT"], "Asia/Bangkok"),
    (&["WIB"], "Asia/Jakarta"),
    (&["CST"], "Asia/Shanghai"),
    (&["HKT"], "Asia/Hong_Kong"),
    (&["SGT"], "Asia/Singapore"),
    (&["PHT"], "Asia/Manila"),
    (&["KST"], "Asia/Seoul"),
    (&["JST"], "Asia/Tokyo"),
    (&["AWST"], "Australia/Perth"),
    (&["ACST", "ACDT"], "Australia/Adelaide"),
    (&["AEST", "AEDT", "AET"], "Australia/Sydney"),
    (&["NZST", "NZDT"], "Pacific/Auckland"),
];

/// The places for which `name` is short, each in backquotes. The text is empty if there are none.
pub fn places_abbreviated(name: &str) -> String {
    let is_short_for = |short: &[&str]| short.iter().any(|short| short.eq_ignore_ascii_case(name));
    let places = ABBREVIATIONS.iter().filter(|(short, _)| is_short_for(short));
    Vec::from_iter(places.map(|(_, place)| quoted(place))).join(" or ")
}

/// Gives advice, and the one zone that was most likely meant, if there is one.
pub(super) fn help_for_unknown(name: &str, zones: &TimeZoneDatabase) -> (String, Option<String>) {
    let known = Vec::from_iter(zones.available().map(|name| name.as_str().to_owned()));
    if known.is_empty() {
        return ("this machine has no time zones: install `tzdata`".to_owned(), None);
    }
    // A name such as `Pacific Standard Time` is known by its initials.
    let initials = String::from_iter(name.split_whitespace().filter_map(|word| word.chars().next()));
    let abbreviated =
        places_abbreviated(if name.to_lowercase().ends_with(" time") { &initials } else { name });
    if !abbreviated.is_empty() {
        return (format!("did you mean {abbreviated}?"), None);
    }
    // A near miss among abbreviations is another zone, and `Etc/GMT+1` is an hour behind Greenwich.
    let places = || {
        let is_a_place = |known: &&str| known.contains(char::is_lowercase) && !known.starts_with("Etc/");
        known.iter().map(String::as_str).filter(is_a_place)
    };
    let city = format!("/{}", name.replace(' ', "_").to_lowercase());
    let by_city = places().find(|known| known.to_lowercase().ends_with(&city));
    let near = by_city.or_else(|| nearest(name, places())).map(str::to_owned);
    ("write a name like `Europe/Paris`, `America/New_York` or `UTC`".to_owned(), near)
}
