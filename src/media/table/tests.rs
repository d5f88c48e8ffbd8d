//! What is written is read back, and numbers follow their formats.

use super::{Table, csv_bytes, numbers, xlsx_bytes};
use crate::base::fuzzing;

#[test]
fn any_text_that_is_written_is_read_back() {
    const PIECES: [&str; 13] = ["a", "é", "ع", " ", ",", ";", "\t", "\n", "\"", "<&", "_x000A_", "=1", "'"];
    let (mut random, file) = (fastrand::Rng::with_seed(1), tempfile::NamedTempFile::new().unwrap());
    for _ in 0..fuzzing::rounds(100) {
        let mut cell =
            || String::from_iter((0..random.usize(..6)).map(|_| PIECES[random.usize(..PIECES.len())]));
        let rows = Vec::from_iter((0..4).map(|_| vec![cell(), cell(), format!("{}.", cell())]));
        let expected = Vec::from_iter(rows.iter().flatten().map(|text| (text.trim(), None)));
        for bytes in [csv_bytes(&rows), xlsx_bytes(&[("A", rows.clone())])] {
            std::fs::write(file.path(), bytes.unwrap()).unwrap();
            let table = Table::read(file.path()).unwrap();
            let cells = table.sheets[0].rows.iter().flatten();
            assert_eq!(Vec::from_iter(cells.map(|cell| (&*cell.text, cell.flaw))), expected);
        }
    }
}

#[test]
fn a_number_follows_its_format_or_else_is_plain() {
    let cases = [
        (1234567.891, "#,##0.0#", "1,234,567.89"),
        (123.0, "#,##0", "123"),
        (2.5, "0", "3"),
        (-4.0, r#"_-[$£-809]* #,##0.00_-;[Red]\-0"#, "-£4.00"),
        (0.125, "0.0%", "12.5%"),
        (12.0, r#"0" %""#, "12 %"),
        (42.0, r#""No. "0000"#, "No. 0042"),
        (0.1 + 0.2, "General", "0.3"),
        (1500.0, "0.00E+00", "1500"),
        (1.5, "# ?/?", "1.5"),
        (1500.0, "0,", "1500"),
    ];
    for (number, format, shown) in cases {
        assert_eq!(&*numbers::formatted(number, format).text, shown, "{format}");
    }
}
