//! Writes rows of text as a file that a spreadsheet opens.

use std::io::{self, Cursor, Write};

use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

use crate::base::escape;

const SCHEMAS: &str = "http://schemas.openxmlformats.org";
const CONTENT_TYPE: &str = "application/vnd.openxmlformats";

/// The byte-order mark tells Excel that the file is UTF-8.
pub fn csv_bytes(rows: &[Vec<String>]) -> io::Result<Vec<u8>> {
    let mut writer = csv::Writer::from_writer("\u{feff}".as_bytes().to_vec());
    rows.iter().try_for_each(|row| writer.write_record(row))?;
    writer.into_inner().map_err(|error| error.into_error())
}

/// Takes each sheet's name and rows.
pub fn xlsx_bytes(sheets: &[(&str, Vec<Vec<String>>)]) -> io::Result<Vec<u8>> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    let mut add = |name: &str, xml: String| {
        archive.start_file(name, SimpleFileOptions::DEFAULT.compression_method(CompressionMethod::Stored))?;
        write!(archive, r#"<?xml version="1.0" encoding="UTF-8"?>{xml}"#)
    };
    let content_type = |part: &str, kind: &str| {
        format!(
            r#"<Override PartName="/xl/{part}" ContentType="{CONTENT_TYPE}-officedocument.spreadsheetml.{kind}+xml"/>"#
        )
    };
    let link = |number: usize, kind: &str, target: &str| {
        format!(
            r#"<Relationship Id="r{number}" Type="{SCHEMAS}/officeDocument/2006/relationships/{kind}" Target="{target}"/>"#
        )
    };
    let links = |all: &str| {
        format!(r#"<Relationships xmlns="{SCHEMAS}/package/2006/relationships">{all}</Relationships>"#)
    };
    let (mut types, mut sheet_links, mut names) =
        (content_type("workbook.xml", "sheet.main"), String::new(), String::new());
    for (number, (name, rows)) in (1..).zip(sheets) {
        let part = format!("worksheets/sheet{number}.xml");
        types += &content_type(&part, "worksheet");
        sheet_links += &link(number, "worksheet", &part);
        names += &format!(r#"<sheet name="{}" sheetId="{number}" r:id="r{number}"/>"#, escape::xml(name));
        add(&format!("xl/{part}"), worksheet(rows))?;
    }
    let namespaces = format!(
        r#"xmlns="{SCHEMAS}/spreadsheetml/2006/main" xmlns:r="{SCHEMAS}/officeDocument/2006/relationships""#
    );
    add("xl/workbook.xml", format!("<workbook {namespaces}><sheets>{names}</sheets></workbook>"))?;
    add("xl/_rels/workbook.xml.rels", links(&sheet_links))?;
    add("_rels/.rels", links(&link(1, "officeDocument", "xl/workbook.xml")))?;
    types.insert_str(
        0,
        &format!(r#"<Default Extension="rels" ContentType="{CONTENT_TYPE}-package.relationships+xml"/>"#),
    );
    add(
        "[Content_Types].xml",
        format!(r#"<Types xmlns="{SCHEMAS}/package/2006/content-types">{types}</Types>"#),
    )?;
    Ok(archive.finish()?.into_inner())
}

fn worksheet(rows: &[Vec<String>]) -> String {
    let mut xml = format!(r#"<worksheet xmlns="{SCHEMAS}/spreadsheetml/2006/main"><sheetData>"#);
    for row in rows {
        xml += "<row>";
        for text in row {
            // In a workbook `_x000A_` stands for a character, so the underscore of such a text is escaped.
            let text = escape::xml_verbatim(text).replace("_x", "_x005F_x");
            xml += &format!(r#"<c t="inlineStr"><is><t xml:space="preserve">{text}</t></is></c>"#);
        }
        xml += "</row>";
    }
    xml + "</sheetData></worksheet>"
}
