use super::*;

impl Subtitles {
    fn text_at(&self, position: Time) -> Option<String> {
        self.caption_at(position).map(|caption| caption.text)
    }
}

const SRT: &str = "1\n00:00:01,000 --> 00:00:03,000\n{\\an8}<i>One</i> &amp; <font color=\"red\">two</font>\n3 < 4\n\n\
    2\n00:00:02,500 --> 00:00:04,000 X1:0\n1984\n3\n00:00:05.000 --> 00:00:06:000\nCaf&#233;\n";
const VTT: &str = "WEBVTT\n\nNOTE not shown\n\nSTYLE\n::cue { color: red }\n\nintro\n\
    00:01.000 --> 01:00:00.000 line:0 align:start\n<v Ann>Hello <00:02.000><c.loud>there</c>\n";

#[test]
fn cues_are_stacked_and_their_tags_removed() {
    let subtitles = Subtitles::parse(SRT).unwrap();
    let at = |millis| subtitles.text_at(Time::millis(millis));
    assert_eq!(at(999), None);
    assert_eq!(at(1000).unwrap(), "One & two\n3 < 4");
    assert_eq!(at(2500).unwrap(), "One & two\n3 < 4\n1984");
    assert_eq!(at(3000).unwrap(), "1984");
    assert_eq!(at(4000), None);
    assert_eq!(at(5000).unwrap(), "Café");
    assert_eq!(Subtitles::parse(VTT).unwrap().text_at(Time::seconds(3599)).unwrap(), "Hello there");
}

fn shown(file: &str, millis: i64) -> String {
    Subtitles::parse(file).unwrap().text_at(Time::millis(millis)).unwrap_or_default()
}

#[test]
fn no_text_between_two_cues_is_lost() {
    let next = "00:00:03,000 --> 00:00:04,000\nlast\n";
    for (header, body, expected) in [
        ("1", "first\n\nsecond\n\n2\n", "first\nsecond"),
        ("1", "\nfirst\n\n2\n\n", "first"),
        ("1", "1984\n\n", "1984"),
        ("1", "first\n\n\u{feff}1\n", "first"),
        ("1", "from\n10:30 -> 11:00\n\n2\n", "from\n10:30 -> 11:00"),
        ("1", "\n2\n", ""),
        ("WEBVTT\nKind: captions\n", " \ntoday<00:00:00.320><c> we</c><c> look</c>\n\n", "today we look"),
        ("WEBVTT\n", "NOTE well\n\nNOTE not\nshown\n\nname\n", "NOTE well"),
        ("WEBVTT\n", "first\n\nsecond\n\n", "first\nsecond"),
        ("WEBVTT\n", "\nname\n", ""),
    ] {
        let file = format!("{header}\n00:00:00,000 --> 00:00:02,000\n{body}{next}");
        assert_eq!([shown(&file, 1000), shown(&file, 3000)], [expected, "last"], "{file}");
    }
}

#[test]
fn times_are_read_as_tools_and_people_write_them() {
    for (times, span) in [
        ("-00:00:00,500 --> 00:00:02,000", 0..2000),
        ("00:00:01,000 -> 00:00:02,000", 1000..2000),
        ("00:00:01,000 —> 00:00:02,000", 1000..2000),
        ("00:00:01,000 - -> 00:00:02,000", 1000..2000),
        ("00:00:01,000-->00:00:02,000X1:4", 1000..2000),
        ("00: 00: 01,000 -> 00: 00: 02, 000", 1000..2000),
        ("0:0:1.5 --> 0:00:75,000", 1500..75_000),
        ("00:01 --> 00:02", 1000..2000),
        ("00:00:05,000 --> 00:00:01,000", 5000..100_000),
        ("-00:00:02,000 --> -00:00:01,000", 100_000..101_000),
    ] {
        let file = format!("1\n{times}\nwords\n\n2\n00:01:40,000 --> 00:01:41,000\nlast\n");
        let first = Subtitles::parse(&file).unwrap().cues().next().unwrap().0;
        assert_eq!(first, Time::millis(span.start)..Time::millis(span.end), "{times}");
    }
    let twice = "00:01.000 --> 00:02.000\nonce\n\n".repeat(2);
    assert_eq!(shown(&twice, 1000), "once");
    for times in ["00:00:03,000", "00:00:03,000 to 00:00:04,000", "three --> four"] {
        let error = Subtitles::parse(&format!("{twice}2\n{times}\nwords")).unwrap_err();
        assert_eq!(error.message, "the times on line 8 cannot be read");
    }
}

#[test]
fn only_known_markup_is_taken_out() {
    for (header, marked, expected) in [
        ("1", "if a<b and c>d use List<String>", "if a<b and c>d use List<String>"),
        ("1", "x<v or y>z, <3 {braces} AT&T; &c", "x<v or y>z, <3 {braces} AT&T; &c"),
        ("1", "<FONT face='A B' color=red><U>one</U></FONT><br/>two", "one\ntwo"),
        ("1", r"one\Ntwo\hthree C:\home\New", "one\ntwo\u{a0}three C:\\home\\New"),
        ("1", "it&#146;s &#x263A; &amp;lt;", "it’s ☺ &lt;"),
        ("WEBVTT\n", r"caf&eacute; &rsquo; C:\home\New a\h", r"café ’ C:\home\New a\h"),
        ("WEBVTT\n", "<v.loud Ann Lee><lang en-GB><ruby>kan<rt>ji</ruby></lang></v>", "kan(ji)"),
    ] {
        assert_eq!(shown(&format!("{header}\n00:00.000 --> 00:01.000\n{marked}"), 0), expected);
    }
}

#[test]
fn italics_and_bold_are_kept_through_lines_and_stacks() {
    let file = "00:00.000 --> 00:02.000\né <i>two\nlines <B>both</i> bold</B> plain <i>open\n\n\
        00:01.000 --> 00:02.000\nshut {\\an8\\i1}ass{\\i0} {y:b}dvd";
    let caption = Subtitles::parse(file).unwrap().caption_at(Time::seconds(1)).unwrap();
    let look = |part: &Emphasis| (&caption.text[part.bytes.clone()], part.bold, part.italic);
    let stretches: Vec<_> = caption.emphasis.iter().map(look).collect();
    let (italic, bold) = (|text| (text, false, true), |text| (text, true, false));
    let both = ("both", true, true);
    let expected = [italic("two\nlines"), both, bold("bold"), italic("open"), italic("ass"), bold("dvd")];
    assert_eq!(stretches, expected);
}

#[test]
fn changes_bound_the_text() {
    let subtitles = Subtitles::parse(SRT).unwrap();
    assert_eq!(subtitles.changes_around(Time::ZERO), (Time::ZERO, Time::seconds(1)));
    assert_eq!(subtitles.changes_around(Time::millis(2500)), (Time::millis(2500), Time::seconds(3)));
    assert_eq!(subtitles.changes_around(Time::seconds(6)), (Time::seconds(6), Time::NEVER));
}

#[test]
fn files_are_read_in_any_common_encoding() {
    let folder = Folder::new();
    let text = "1\r\n00:00:00,000 --> 00:00:01,000\r\nLe café est très chaud\r\n";
    let utf16: Vec<u8> = [0xfeff].into_iter().chain(text.encode_utf16()).flat_map(u16::to_le_bytes).collect();
    for bytes in [utf16, encoding_rs::WINDOWS_1252.encode(text).0.into_owned()] {
        let subtitles = Subtitles::load(&folder.write("a.srt", bytes)).unwrap();
        assert_eq!(subtitles.text_at(Time::ZERO).unwrap(), "Le café est très chaud");
    }
    assert!(Subtitles::parse("A shopping list").is_err());
}

#[test]
fn a_carriage_return_alone_ends_a_line() {
    let subtitles = Subtitles::parse(&VTT.replace('\n', "\r")).unwrap();
    assert_eq!(subtitles.text_at(Time::seconds(1)).unwrap(), "Hello there");
}

#[test]
fn times_that_cannot_be_read_are_refused() {
    let error = Subtitles::parse(&SRT.replace("02,500", "O2,500")).unwrap_err();
    assert_eq!(error.message, "the times on line 7 cannot be read");
    let arrow = Subtitles::parse(&SRT.replace("3 < 4", "3 --> 4")).unwrap();
    assert_eq!(arrow.text_at(Time::seconds(1)).unwrap(), "One & two\n3 --> 4");
}

#[test]
fn mutated_files_never_panic_and_stay_consistent() {
    let pieces =
        Vec::from_iter("--> \n < > {\\ &# &#x ; : , 99999999999 é \u{1b} - 1e400 \r &#10; \\N".split(' '));
    let mut dice = fastrand::Rng::with_seed(7);
    let rounds = crate::base::fuzzing::rounds(5000) as usize;
    for round in 0..rounds {
        let mut text: Vec<char> = [SRT, VTT][round % 2].chars().collect();
        for _ in 0..dice.usize(1..6) {
            let start = dice.usize(..text.len());
            let end = text.len().min(start + dice.usize(..4));
            text.splice(start..end, pieces[dice.usize(..pieces.len())].chars());
        }
        let text = String::from_iter(text);
        let Ok(subtitles) = Subtitles::parse(&text) else { continue };
        let position = Time::millis(dice.i64(0..7000));
        let (shown, (from, until)) = (subtitles.text_at(position), subtitles.changes_around(position));
        assert!((from..until).contains(&position), "{text:?}");
        let at_the_ends = [from, until - Time::TICK].map(|at| subtitles.text_at(at));
        assert_eq!(at_the_ends, [shown.clone(), shown.clone()]);
        assert!(!shown.unwrap_or_default().contains(|c: char| c.is_control() && c != '\n'), "{text:?}");
    }
}
