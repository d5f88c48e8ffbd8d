//! `rows`: items of a list from a table, as curators save them.

use std::io::{Cursor, Write};

use serde_json::{Value, json};

use crate::support::{Folder, project};

const TITLES: &str = "play: [{rows: t.csv, as: {text: '${row.title}', for: '${row.seconds}'}}]";

/// Each scene's title and end.
pub fn played(folder: &Folder, file: &str, options: &[&str]) -> Value {
    let timeline = folder.mpn(&[&["timeline", "--json", file], options].concat()).ok().json();
    let scenes = timeline["scenes"].as_array().unwrap().iter();
    scenes.map(|scene| json!([scene["title"], scene["end"].as_f64()])).collect()
}

fn played_with(table: impl AsRef<[u8]>, scenario: &str, options: &[&str]) -> Value {
    let folder = Folder::new();
    folder.write("t.csv", table);
    folder.write("show.yaml", scenario);
    played(&folder, "show.yaml", options)
}

fn findings(table: impl AsRef<[u8]>, scenario: &str) -> Vec<String> {
    let folder = Folder::new();
    folder.write("t.csv", table);
    folder.findings(scenario)
}

/// A folder with `events.xlsx` and `events.ods`, as LibreOffice Calc saved them.
pub fn with_workbooks() -> Folder {
    Folder::copy_of(&project("tests/cases/tables"))
}

fn archive(parts: &[(&str, &str)]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in parts {
        let options = zip::write::SimpleFileOptions::default().compression_level(Some(1));
        archive.start_file(*name, options).unwrap();
        archive.write_all(content.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

fn xlsx(cells: &str) -> Vec<u8> {
    let link = |kind: &str, target: &str| {
        format!(
            r#"<Relationships><Relationship Id="a" Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/{kind}" Target="{target}"/></Relationships>"#
        )
    };
    let header = r#"<c r="A1" t="str"><v>title</v></c><c r="B1" t="str"><v>seconds</v></c>"#;
    archive(&[
        ("_rels/.rels", &link("officeDocument", "xl/workbook.xml")),
        ("xl/workbook.xml", r#"<workbook><sheets><sheet name="A" r:id="a"/></sheets></workbook>"#),
        ("xl/_rels/workbook.xml.rels", &link("worksheet", "worksheets/a.xml")),
        (
            "xl/worksheets/a.xml",
            &format!("<worksheet><sheetData><row>{header}{cells}</row></sheetData></worksheet>"),
        ),
    ])
}

fn ods(rows: &str) -> Vec<u8> {
    archive(&[("content.xml", &format!("<spreadsheet><table>{rows}</table></spreadsheet>"))])
}

#[test]
fn a_text_gives_the_same_show_however_it_is_saved() {
    let clean = "title,seconds\n\"Crème brûlée, à la café\",2.5\n\"The \"\"Été\"\" plough\",1\n";
    let semicolons = "title;seconds\r\nCrème brûlée, à la café;2,5\r\nThe \"Été\" plough;1\r\n";
    let untidy = "Our objects, 2027;;;\n\n;;;\nnote; TITLE ;Seconds;\nx; Crème brûlée, à la café ;2,5;\n;;;\n\n\
        only a note;;;\nnote;TITLE;Seconds;\n\"two\nlines\";The \"Été\" plough;1";
    let utf16 = format!("\u{feff}{}", semicolons.replace(';', "\t"));
    let variants = [
        clean.into(),
        format!("\u{feff}{clean}").into_bytes(),
        semicolons.into(),
        format!("sep=;\n{semicolons}").into_bytes(),
        format!("sep=|\n{}", semicolons.replace(';', "|")).into_bytes(),
        untidy.into(),
        utf16.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        semicolons.chars().map(|letter| letter as u8).collect::<Vec<_>>(),
    ];
    let expected = json!([["Crème brûlée, à la café", 2.5], ["The \"Été\" plough", 3.5]]);
    for table in variants {
        assert_eq!(played_with(&table, TITLES, &[]), expected, "{}", String::from_utf8_lossy(&table));
    }
    let one_column = "play: [{rows: t.csv, as: {text: '${row.title}', for: 1}}]";
    assert_eq!(played_with("title\nSalt, pepper\n", one_column, &[]), json!([["Salt, pepper", 1.0]]));
}

#[test]
fn a_workbooks_cells_read_as_the_sheet_shows_them_and_its_lengths_are_exact() {
    let folder = with_workbooks();
    let words =
        "${row.date} ${row.time} ${row.price} ${row.share} ${row.code} ${row.open}${row.blank} ${row.title}";
    for file in ["events.xlsx", "events.ods"] {
        folder.write(
            "show.yaml",
            format!("play: [{{rows: {file}, as: {{text: '{words}', for: '${{row.length}}'}}}}]"),
        );
        let expected = json!([
            ["2027-03-02 9:30 1,234.50 € 50% 007 TRUE Tour", 120.0],
            ["2027-03-02 14:00 0.10 € 100% 012 FALSE Fish & <chips>", 125.0],
            ["13/03/2027 18:15 0.3 25% 123 TRUE Late show", 127.5]
        ]);
        assert_eq!(played(&folder, "show.yaml", &[]), expected, "{file}");

        let of = |keys: &str, column: &str| {
            format!("play: [{{rows: {file}, {keys} as: {{text: '${{row.{column}}}', for: 1}}}}]")
        };
        folder.write("show.yaml", of("sheet: old,", "title"));
        assert_eq!(played(&folder, "show.yaml", &[]), json!([["SECRET draft", 1.0]]));
        folder.write("show.yaml", of("where: {code: '123'},", "title"));
        assert_eq!(played(&folder, "show.yaml", &[]), json!([["Late show", 1.0]]));
        assert_eq!(
            folder.findings(&of("sheet: Event,", "title")),
            [format!("bad-reference 1: `{file}` has no sheet `Event`")]
        );
        let fault = format!(
            "bad-value 5: `{file}`, sheet `Events`, row 5, column `Broken`: the cell holds the error `#DIV/0!`"
        );
        assert_eq!(folder.findings(&of("", "broken")), [fault]);
    }
}

#[test]
fn a_fault_names_its_row_and_its_column() {
    let cases = [
        (
            "title,seconds\n\"a\nb\",1\n\nc,soon\n",
            "4: `t.csv`, row 4, column `seconds`: expected a duration, found `soon`",
        ),
        ("title,seconds\na,2,5\n", "2: `t.csv`, row 2, column 3: this row has more cells than the header"),
        ("title,seconds\na,1\n\"b,1\nc,1\n", "3: `t.csv`, row 3, column `title`: a quote opens this cell"),
        ("title,seconds\n\"a,1\n\"b\",1\n", "2: `t.csv`, row 2, column `title`: a quote opens this cell"),
        (
            "title,seconds\na,1\nb",
            "3: `t.csv`, row 3, column `title`: the file ends in the middle of this row",
        ),
        ("title,seconds\n#N/A,1\n", "2: `t.csv`, row 2, column `title`: the cell holds the error `#N/A`"),
        ("title,seconds\n,1\n", "2: `t.csv`, row 2, column `title`: this step does not say what it plays"),
        ("title,seconds\na,\n", "1: `t.csv`, row 2, column `seconds`: the text `a` has no length"),
        ("title,seconds,Title\na,1,b\n", "1: `t.csv`, row 1, column `Title`: two columns are named `Title`"),
        ("Objects\ntitel,seconds\na,1\n", "1: `t.csv` has no column `title`"),
        ("\n", "1: cannot use `t.csv`: it has no cells"),
        ("title,seconds\na,1\n\0\0", "1: cannot use `t.csv`: it is not a table"),
        ("PK\u{3}\u{4}half", "1: cannot use `t.csv`: the file is cut short"),
    ];
    for (table, expected) in cases {
        let found = findings(table, TITLES);
        assert!(found.len() == 1 && found[0].contains(expected), "{table:?}: {found:?}");
    }
    let unsaved = findings(xlsx(r#"<c r="A2"><f>B2</f><v/></c><c r="B2"><v>1</v></c>"#), TITLES);
    assert_eq!(
        unsaved,
        ["bad-value 2: `t.csv`, row 2, column `title`: the formula `=B2` was saved without its result"]
    );

    let folder = Folder::new();
    folder.write("t.csv", "é,id\né,a\n");
    let built = folder.findings("\nplay: [{rows: t.csv, as: {audio: '${row.id}.wav'}}]");
    assert_eq!(built, ["missing-file 2: `t.csv`, row 2, column `id`: there is no file `a.wav`"]);
    folder.write("show.yaml", "play: [{rows: t.csv, as: {wait: '${row.id}'}}]");
    let found = &folder.mpn(&["check", "--json", "show.yaml"]).json()["diagnostics"][0];
    assert_eq!(json!([found["file"], found["line"], found["column"]]), json!(["t.csv", 2, 2]));
}

#[test]
fn a_cell_is_only_text_and_an_empty_one_leaves_its_key_out() {
    let table = "title,delay\n\"*a* ${row.delay} ${score} [x]: {y}\",\n$b$ <i>,2\n";
    let scenario = "play: [{rows: t.csv, as: {slide: '# ${row.title}', delay: '${row.delay}', for: 1}}]";
    assert_eq!(
        played_with(table, scenario, &[]),
        json!([["*a* ${row.delay} ${score} [x]: {y}", 1.0], ["$b$ <i>", 4.0]])
    );
}

#[test]
fn rows_make_lines_options_and_entries_and_an_inner_table_follows_the_outer_row() {
    let folder = Folder::new();
    folder.write("rooms.csv", "room,day\nBarn,mon\nYard,tue\n");
    folder.write("t.csv", "title,room\nPlough,barn\nPump,Yard\nFlail,Barn\n");
    let scenario = "schedule:
      - rows: rooms.csv
        as:
          days: ${row.day}
          play:
            - {slide: ['# ${row.room}', {rows: t.csv, where: {room: '${row.room}'}, as: '- ${row.title}'}], reveal: 1s, for: 3}
            - choose: [{rows: t.csv, where: {room: '${row.room}'}, as: {label: '${row.title}', play: [{id: '${row.title}', wait: 1}]}}]";
    folder.write("show.yaml", scenario);
    let chart = |options: &[&str]| folder.mpn(&[&["timeline", "show.yaml"], options].concat()).ok().stdout;
    let monday = chart(&["--now", "2027-03-01T12:00", "--input", "4=label:Flail"]);
    assert!(monday.contains("Barn") && monday.contains("Flail"), "{monday}");
    let tuesday = chart(&["--now", "2027-03-02T12:00"]);
    assert!(tuesday.contains("Yard") && tuesday.contains("Pump") && !tuesday.contains("Plough"), "{tuesday}");

    let picture = |slide: &str| {
        folder.write("show.yaml", format!("play: [{{slide: {slide}, for: 1}}]"));
        folder.picture("show.yaml", 0.0, [320, 180], &[])
    };
    assert!(
        picture("['# A', {rows: t.csv, as: '- ${row.title}'}]")
            == picture(r##""# A\n- Plough\n- Pump\n- Flail""##)
    );
}

#[test]
fn a_setting_picks_the_column_and_the_plain_one_stands_in() {
    let scenario =
        "{settings: {lang: [en, fr, de]}, play: [{rows: t.csv, as: {text: '${row.title}', for: 1}}]}";
    let table = "title,Title_FR\nPlough,Charrue\nPump,\n";
    assert_eq!(played_with(table, scenario, &["--set", "lang=fr"]), json!([["Charrue", 1.0], ["Pump", 2.0]]));
    assert_eq!(played_with(table, scenario, &["--set", "lang=de"]), json!([["Plough", 1.0], ["Pump", 2.0]]));
    assert_eq!(findings(table, scenario), [""; 0]);

    let spelt_out = findings(table, &scenario.replace("row.title", "row.title_${lang}"));
    assert_eq!(spelt_out, ["bad-value 1: a column's name must end with `}`, and hold no `{`"]);

    let folder = Folder::new();
    folder.write("t.csv", "title_en\nPlough\n");
    folder.write("part.yaml", scenario);
    assert_eq!(folder.findings("play: [{include: part.yaml}]"), [""; 0]);

    let no_plain = table.replace("title,", "title_en,");
    assert_eq!(
        played_with(&no_plain, scenario, &["--set", "lang=fr"]),
        json!([["Charrue", 1.0], ["Pump", 2.0]])
    );
    let found = findings(&no_plain, scenario);
    assert!(found.len() == 2 && found.iter().all(|found| found.starts_with("untranslated")), "{found:?}");
    assert!(
        found[1].contains("row 3, column `Title_FR`: the cell is empty, so `title_en` is used"),
        "{found:?}"
    );
}

#[test]
fn today_is_the_date_in_the_shows_time_zone() {
    let scenario = "{timezone: Asia/Tokyo, loop: true, play: [{rows: t.csv, where: {date: today}, as: {text: '${row.title}', for: 1}}]}";
    let table = "date,title\n02/03/2027,Tour\n2 March 2027,Talk\n,Undated\n13/03/2027,Fair\n";
    let on = |now: &str| played_with(table, scenario, &["--now", now]);
    assert_eq!(on("2027-03-01T20:00Z"), json!([["Tour", 1.0], ["Talk", 2.0]]));
    assert_eq!(on("2027-03-13T23:59"), json!([["Fair", 1.0]]));
    let unsettled = findings(table.replace("13/03", "12/03").replace("02/03", "03/03"), scenario);
    assert!(
        unsettled.len() == 1 && unsettled[0].contains("row 5, column `date`: `12/03/2027` may have"),
        "{unsettled:?}"
    );
    assert_eq!(
        findings("date,title\nsoon,A\n", scenario),
        ["bad-value 2: `t.csv`, row 2, column `date`: expected a date, found `soon`"]
    );
}

#[test]
fn with_no_rows_left_there_is_a_note_and_the_background_shows_for_two_seconds() {
    let rows = |item: &str| format!("[{{rows: t.csv, where: {{title: none}}, as: {item}}}]");
    let cases = [
        (format!("play: {}", rows("{wait: 9}")), 2),
        (format!("play: [{{together: {}}}]", rows("{wait: 9}")), 2),
        (format!("play: {}", rows("{wait: 9}").replacen('[', "[{text: A, async: true}, ", 1)), 2),
        (format!("play: {}", rows("{wait: 9}").replacen('[', "[{wait: 3}, ", 1)), 3),
        (format!("play: [{{idle: 9, choose: {}}}]", rows("{label: A}")), 2),
        (format!("schedule: {}", rows("{play: [{wait: 9}]}")), 2),
        (format!("play: [{{for: 3, slide: {}}}]", rows("a")), 3),
        (format!("play: [{{wait: 3, after: {}}}]", rows("a")), 3),
    ];
    for (scenario, seconds) in cases {
        let folder = Folder::new();
        folder.write("t.csv", "title\nA\n");
        folder.write("show.yaml", format!("loop: true\n{scenario}"));
        let run = folder.mpn(&["check", "--strict", "show.yaml"]).ok();
        assert!(run.stderr.contains("note: no rows of `t.csv` are left for the `rows` at line 2"), "{run:?}");
        assert_eq!(
            folder.mpn(&["check", "--json", "show.yaml"]).json()["duration"],
            f64::from(seconds),
            "{scenario}"
        );
    }
}

#[test]
fn ten_thousand_rows_are_read_and_what_is_past_a_limit_is_refused() {
    let of = |count: usize| format!("title,seconds\n{}", "a,1\n".repeat(count));
    let last = played_with(of(10_000), TITLES, &[])[9999].clone();
    assert_eq!(last[1], 10_000.0);
    let repeated = |rows: u64| {
        ods(&format!(
            r#"<table-row number-rows-repeated="{rows}"><table-cell number-columns-repeated="900"><p>a</p></table-cell></table-row>"#
        ))
    };
    let far = r#"<table-row number-rows-repeated="1048575"/><table-row><table-cell number-columns-repeated="16383"/><table-cell><p>a</p></table-cell></table-row>"#;
    let inner = |filter: &str| {
        format!("play: [{{rows: t.csv, as: {{rows: t.csv, {filter} as: {{wait: 1, notes: [a, a, a, a]}}}}}}]")
    };
    let cases = [
        (of(10_001).into_bytes(), TITLES, "more than 10,000 rows"),
        (of(40_000).into_bytes(), TITLES, "a cell in row 30001"),
        (xlsx(r#"<c r="XFD1048576"><v>1</v></c>"#), TITLES, "row 1048576, column 16384"),
        (ods(far), TITLES, "row 1048576, column 16384"),
        (repeated(u64::MAX), TITLES, "more than 2 million cells"),
        (archive(&[("content.xml", &" ".repeat(129 << 20))]), TITLES, "unpacks to more than 128 MB"),
        (of(1000).into_bytes(), &inner(""), "more than a million values"),
        (of(5000).into_bytes(), &inner("where: {title: b},"), "more than 4 million rows"),
    ];
    for (table, scenario, expected) in cases {
        let found = findings(table, scenario);
        assert!(
            found.len() == 1 && found[0].starts_with("limit") && found[0].contains(expected),
            "{expected}: {found:?}"
        );
    }
}

#[test]
fn a_column_for_a_value_must_be_named_so_and_fit_one_setting() {
    let step = "play: [{rows: t.csv, as: {text: '${row.title}', for: 1s}}]";
    let folder = Folder::new();
    folder.write("show.yaml", format!("settings: {{lang: [en, fr]}}\n{step}"));
    for (header, hint) in [
        ("Title EN,Title FR", "rename `Title EN` to `title_en`"),
        ("title-en,title-fr", "rename `title-en` to `title_en`"),
        ("title,Title (fr)", "rename `Title (fr)` to `title_fr`"),
    ] {
        folder.write("t.csv", format!("{header}\na,b\n"));
        let run = folder.mpn(&["check", "--strict", "show.yaml"]);
        assert!(run.status != 0 && run.stderr.contains(hint), "{run:?}");
    }
    let scenario = format!("settings: {{subs: [off, on], light: [on, off]}}\n{step}");
    assert_eq!(
        findings("title,title_on\na,b\n", &scenario),
        ["bad-value 2: the column `title_on` fits two settings, which share that value"]
    );
    assert_eq!(findings("title\na\n", &scenario), [""; 0]);
}
