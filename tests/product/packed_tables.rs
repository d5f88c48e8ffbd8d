//! `mpn pack`, of tables and of file names that are built from holes.

use std::fs::{self, read_to_string};

use serde_json::json;

use crate::pack::pack_and_move;
use crate::support::Folder;
use crate::tables::{played, with_workbooks};

const RED: [u8; 3] = [255, 0, 0];
const GREEN: [u8; 3] = [0, 255, 0];
const BLUE: [u8; 3] = [0, 0, 255];

fn colors(folder: &Folder, file: &str, count: u32, options: &[&str]) -> Vec<[u8; 3]> {
    (0..count).map(|second| folder.picture(file, second.into(), [64, 36], options)[(32, 18)].0).collect()
}

#[test]
fn only_what_is_used_is_taken_with_the_rows_and_files_of_every_date() {
    let folder = Folder::new();
    let table = "Private list\ndate;donor;picture;public\n02/03/2027;Ada;a.png;yes\n03/04/2027;Bo;art/b.png;yes\n\
        13/03/2027;Cy;c.png;no\n04/04/2027;Di;late.png;yes\n";
    folder.write("in/lists/t.tsv", table);
    for (name, color) in [("a", RED), ("art/b", GREEN), ("c", BLUE)] {
        folder.image(&format!("in/{name}.png"), [16, 9], color);
    }
    let scenario = "play: [{rows: lists/t.tsv, where: {date: today, public: yes}, as: {id: a, image: '${row.picture}', for: 1}}]";
    folder.write("in/show.yaml", scenario);
    let warnings = folder.mpn(&["pack", "in/show.yaml", "-o", "packed"]).ok().stderr;
    assert!(warnings.starts_with("warning[missing-file]: `t.tsv`, row 6, column `picture`"), "{warnings}");
    fs::remove_dir_all(folder.path("in")).unwrap();
    let taken = "\u{feff}date,picture,public\n2027-03-02,a.png,yes\n2027-04-03,art/b.png,yes\n2027-04-04,late.png,yes\n";
    assert_eq!(read_to_string(folder.path("packed/t.csv")).unwrap(), taken);
    assert_eq!(
        read_to_string(folder.path("packed/show.yaml")).unwrap(),
        scenario.replace("lists/t.tsv", "t.csv")
    );
    assert_eq!(colors(&folder, "packed", 1, &["--now", "2027-04-03T12:00"]), [GREEN]);
    assert!(!folder.path("packed/c.png").exists());
}

#[test]
fn a_workbook_keeps_its_used_sheet_and_plays_alike() {
    for file in ["events.xlsx", "events.ods"] {
        let folder = with_workbooks();
        let item = "{text: '${row.price} ${row.title}', for: '${row.length}'}";
        folder.write(
            "show.yaml",
            format!("play: [{{rows: {file}, sheet: Events, where: {{date: today}}, as: {item}}}]"),
        );
        folder.mpn(&["pack", "show.yaml", "-o", "packed", "--now", "2027-03-02T12:00"]).ok();
        let on = |now: &str| played(&folder, "packed", &["--now", now]);
        assert_eq!(
            on("2027-03-02T12:00"),
            json!([["1,234.50 € Tour", 120.0], ["0.10 € Fish & <chips>", 125.0]])
        );
        assert_eq!(on("2027-03-13T12:00"), json!([["0.3 Late show", 2.5]]));
        // The packed workbook is not compressed.
        let bytes = fs::read(folder.path("packed/events.xlsx")).unwrap();
        let text = String::from_utf8_lossy(&bytes);
        assert!(text.contains("Tour\nof the café") && !text.contains("SECRET") && !text.contains("Staff"));

        let broken =
            format!("play: [{{rows: {file}, where: {{date: today}}, as: {{wait: '${{row.broken}}'}}}}]");
        folder.write("show.yaml", broken);
        folder.mpn(&["pack", "show.yaml", "-o", "packed"]).fails(1, "row 5, column `Broken`");
    }
}

#[test]
fn a_name_that_a_cell_or_a_setting_builds_is_found_wherever_it_led() {
    let folder = Folder::new();
    let pictures = [
        ("in/art/1-en", RED),
        ("in/art/1-fr", GREEN),
        ("out/far away", BLUE),
        ("in/part/art/1-en", GREEN),
        ("in/part/art/1-fr", BLUE),
        ("in/albums/en/a", BLUE),
        ("in/albums/fr/a", RED),
        ("in/logo", GREEN),
    ];
    for (name, color) in pictures {
        folder.image(&format!("{name}.png"), [160, 90], color);
    }
    let svg = r#"<svg xmlns="http://www.w3.org/2000/svg" width="160" height="90"><image href="../logo.png"/></svg>"#;
    folder.write("in/art/linking.svg", svg);
    folder.write("in/t.csv", "id,picture,picture_fr\n1,../out/far away.png,art/linking.svg\n");
    for lang in ["en", "fr"] {
        folder.write(&format!("in/part/{lang}.yaml"), "{play: [{image: 'art/1-${lang}.png', for: 1}]}");
    }
    let scenario = "# Objects
settings: {lang: [en, fr]}
play:
  - {rows: t.csv, as: {image: 'art/${row.id}-${lang}.png', for: 1}}
  - {rows: t.csv, as: {slide: ['![](${row.picture})'], for: 1}}
  - include: part/${lang}.yaml
  - {folder: 'albums/${lang}', each: {for: 1}}
";
    folder.write("in/show.yaml", scenario);
    pack_and_move(&folder);
    fs::remove_dir_all(folder.path("out")).unwrap();
    folder.mpn(&["pack", "moved", "-o", "again"]).ok();
    for packed in ["moved", "again"] {
        assert_eq!(colors(&folder, packed, 4, &[]), [RED, BLUE, GREEN, BLUE], "{packed}");
        assert_eq!(colors(&folder, packed, 4, &["--set", "lang=fr"]), [GREEN, GREEN, BLUE, RED], "{packed}");
    }
    assert!(folder.path("moved/art/1-fr.png").is_file());
}
