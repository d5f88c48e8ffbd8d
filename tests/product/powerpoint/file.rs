//! Writes small presentations. A slide is 160 by 90 units, and each unit is a pixel of a test's pictures.

use std::io::{Cursor, Write};

use zip::write::SimpleFileOptions;

const UNIT: u32 = 57_150;
const NAMESPACES: &str = concat!(
    r#"xmlns:p="http://schemas.openxmlformats.org/presentationml/2006/main" "#,
    r#"xmlns:a="http://schemas.openxmlformats.org/drawingml/2006/main" "#,
    r#"xmlns:r="http://schemas.openxmlformats.org/officeDocument/2006/relationships" "#,
    r#"xmlns:p14="http://schemas.microsoft.com/office/powerpoint/2010/main""#
);

#[derive(Clone, Default)]
pub struct Slide {
    pub shapes: String,
    /// What follows the shapes: its transition and its timing.
    pub after: String,
    pub notes: &'static str,
    pub is_hidden: bool,
    pub section: Option<&'static str>,
    /// The kind and the target of each, whose ids are `r0`, `r1` and so on. A target with a colon is outside the file.
    pub relations: Vec<(&'static str, String)>,
}

pub fn slide(shapes: &[String]) -> Slide {
    Slide { shapes: shapes.concat(), ..Slide::default() }
}

pub fn zipped(parts: &[(String, Vec<u8>)]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in parts {
        let method = if name == "mimetype" {
            zip::CompressionMethod::Stored
        } else {
            zip::CompressionMethod::Deflated
        };
        zip.start_file(name, SimpleFileOptions::default().compression_method(method)).unwrap();
        zip.write_all(bytes).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

/// Its layout prints each slide's number at the bottom right. The `media` go into `ppt/media`.
pub fn pptx(slides: &[Slide], media: &[(&str, Vec<u8>)]) -> Vec<u8> {
    let mut parts =
        Vec::from_iter(media.iter().map(|(name, bytes)| (format!("ppt/media/{name}"), bytes.clone())));
    let mut add = |name: &str, xml: String, relations: &[(&str, String)]| {
        let (folder, file) = name.split_at(name.rfind('/').map_or(0, |slash| slash + 1));
        parts.push((format!("{folder}_rels/{file}.rels"), list_of(relations).into()));
        parts.push((if name.is_empty() { "[Content_Types].xml" } else { name }.to_owned(), xml.into()));
    };
    let types = r#"<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types"><Override PartName="/ppt/presentation.xml" ContentType="application/vnd.openxmlformats-officedocument.presentationml.presentation.main+xml"/></Types>"#;
    add("", types.to_owned(), &[("officeDocument", "ppt/presentation.xml".into())]);
    let to_the_layout = ("slideLayout", "../slideLayouts/slideLayout1.xml".to_owned());
    let layouts = r#"<p:sldLayoutIdLst><p:sldLayoutId id="2147483649" r:id="r0"/></p:sldLayoutIdLst>"#;
    add(
        "ppt/slideMasters/slideMaster1.xml",
        part("sldMaster", "", "", layouts),
        std::slice::from_ref(&to_the_layout),
    );
    let number = words(90, [140, 75, 20, 15], &["#"]).replace("<a:r>", r#"<a:fld id="{1}" type="slidenum">"#);
    let layout = part("sldLayout", "", &number.replace("</a:r>", "</a:fld>"), "");
    add(
        "ppt/slideLayouts/slideLayout1.xml",
        layout,
        &[("slideMaster", "../slideMasters/slideMaster1.xml".into())],
    );

    let (mut listed, mut named) =
        (String::new(), vec![("slideMaster", "slideMasters/slideMaster1.xml".to_owned())]);
    let mut sections = String::new();
    for (slide, number) in slides.iter().zip(1..) {
        listed += &format!(r#"<p:sldId id="{}" r:id="r{number}"/>"#, 255 + number);
        sections.extend(slide.section.map(|name| {
            format!(r#"<p14:section name="{name}"><p14:sldId id="{}"/></p14:section>"#, 255 + number)
        }));
        named.push(("slide", format!("slides/slide{number}.xml")));
        let notes =
            placeholder("sldNum", &["77"]) + &placeholder("body", &Vec::from_iter(slide.notes.lines()));
        add(&format!("ppt/notesSlides/notes{number}.xml"), part("notes", "", &notes, ""), &[]);
        let usual = [to_the_layout.clone(), ("notesSlide", format!("../notesSlides/notes{number}.xml"))];
        let xml = part("sld", if slide.is_hidden { r#"show="0""# } else { "" }, &slide.shapes, &slide.after);
        add(&format!("ppt/slides/slide{number}.xml"), xml, &[&slide.relations[..], &usual].concat());
    }
    let (width, height) = (160 * UNIT, 90 * UNIT);
    let main = format!(
        r#"<p:presentation {NAMESPACES}><p:sldMasterIdLst><p:sldMasterId id="2147483648" r:id="r0"/></p:sldMasterIdLst><p:sldIdLst>{listed}</p:sldIdLst><p:sldSz cx="{width}" cy="{height}"/><p:extLst>{sections}</p:extLst></p:presentation>"#
    );
    add("ppt/presentation.xml", main, &named);
    zipped(&parts)
}

fn part(root: &str, attributes: &str, shapes: &str, after: &str) -> String {
    format!(
        r#"<p:{root} {NAMESPACES} {attributes}><p:cSld><p:spTree><p:grpSpPr/>{shapes}</p:spTree></p:cSld>{after}</p:{root}>"#
    )
}

fn list_of(relations: &[(&str, String)]) -> String {
    let each = relations.iter().enumerate().map(|(index, (kind, target))| {
        let mode = if target.contains(':') { r#"TargetMode="External""# } else { "" };
        format!(
            r#"<Relationship Id="r{index}" Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/{kind}" Target="{target}" {mode}/>"#
        )
    });
    let namespace = "http://schemas.openxmlformats.org/package/2006/relationships";
    format!(r#"<Relationships xmlns="{namespace}">{}</Relationships>"#, String::from_iter(each))
}

fn place(area: [u32; 4]) -> String {
    let [x, y, width, height] = area.map(|length| length * UNIT);
    format!(
        r#"<a:xfrm><a:off x="{x}" y="{y}"/><a:ext cx="{width}" cy="{height}"/></a:xfrm><a:prstGeom prst="rect"/>"#
    )
}

fn shape(id: u32, role: &str, look: &str, paragraphs: &[&str]) -> String {
    let paragraphs = paragraphs
        .iter()
        .map(|words| format!(r#"<a:p><a:r><a:rPr sz="4000"/><a:t>{words}</a:t></a:r></a:p>"#));
    format!(
        r#"<p:sp><p:nvSpPr><p:cNvPr id="{id}" name=""></p:cNvPr><p:cNvSpPr/><p:nvPr>{role}</p:nvPr></p:nvSpPr><p:spPr>{look}</p:spPr><p:txBody><a:bodyPr/>{}</p:txBody></p:sp>"#,
        String::from_iter(paragraphs)
    )
}

pub fn placeholder(kind: &str, paragraphs: &[&str]) -> String {
    shape(80, &format!(r#"<p:ph type="{kind}"/>"#), &place([0, 0, 160, 15]), paragraphs)
}

pub fn words(id: u32, area: [u32; 4], paragraphs: &[&str]) -> String {
    shape(id, "", &place(area), paragraphs)
}

pub fn block(id: u32, area: [u32; 4], color: &str) -> String {
    shape(id, "", &format!(r#"{}<a:solidFill><a:srgbClr val="{color}"/></a:solidFill>"#, place(area)), &[])
}

/// `kind` says what it plays, if it is not only a picture.
pub fn picture(id: u32, area: [u32; 4], kind: &str, blip: &str) -> String {
    format!(
        r#"<p:pic><p:nvPicPr><p:cNvPr id="{id}" name=""/><p:cNvPicPr/><p:nvPr>{kind}</p:nvPr></p:nvPicPr><p:blipFill><a:blip {blip}/><a:stretch/></p:blipFill><p:spPr>{}</p:spPr></p:pic>"#,
        place(area)
    )
}

/// The group shows the slide's left half at half its size, in the slide's right half.
#[cfg(feature = "video")]
pub fn shrunk(shapes: &str) -> String {
    let [half, whole, quarter] = [80 * UNIT, 90 * UNIT, 40 * UNIT];
    format!(
        r#"<p:grpSp><p:grpSpPr><a:xfrm><a:off x="{half}" y="0"/><a:ext cx="{quarter}" cy="{}"/><a:chOff x="0" y="0"/><a:chExt cx="{half}" cy="{whole}"/></a:xfrm></p:grpSpPr>{shapes}</p:grpSp>"#,
        whole / 2
    )
}

/// `class` is `entr`, `exit`, `emph` or `mediacall`.
pub fn effect(class: &str, id: u32, paragraph: Option<u32>) -> String {
    let piece = paragraph
        .map_or(String::new(), |index| format!(r#"<p:txEl><p:pRg st="{index}" end="{index}"/></p:txEl>"#));
    format!(
        r#"<p:par><p:cTn presetID="1" presetClass="{class}"><p:childTnLst><p:cmd cmd="playFrom(0.0)"><p:cBhvr><p:tgtEl><p:spTgt spid="{id}">{piece}</p:spTgt></p:tgtEl></p:cBhvr></p:cmd></p:childTnLst></p:cTn></p:par>"#
    )
}

/// The effects that start with the slide, those of each click, and the settings of its media.
pub fn timing(at_once: &str, clicks: &[String], media: &str) -> String {
    let group = |delay: &str, effects: &str| {
        format!(
            r#"<p:par><p:cTn><p:stCondLst><p:cond delay="{delay}"/></p:stCondLst><p:childTnLst>{effects}</p:childTnLst></p:cTn></p:par>"#
        )
    };
    let groups =
        group("0", at_once) + &String::from_iter(clicks.iter().map(|effects| group("indefinite", effects)));
    format!(
        r#"<p:timing><p:seq><p:cTn nodeType="mainSeq"><p:childTnLst>{groups}</p:childTnLst></p:cTn></p:seq>{media}</p:timing>"#
    )
}

/// Each page has its style, which may be `hidden` or `timed`, and its content.
pub fn odp(pages: &[(&str, String)]) -> Vec<u8> {
    const KIND: &str = "application/vnd.oasis.opendocument.presentation";
    let namespaces =
        "office style text draw:drawing presentation svg:svg-compatible manifest".split(' ').map(|entry| {
            let (prefix, name) = entry.split_once(':').unwrap_or((entry, entry));
            format!(r#" xmlns:{prefix}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0""#)
        });
    let namespaces = String::from_iter(namespaces) + r#" xmlns:xlink="http://www.w3.org/1999/xlink""#;
    let pages = pages.iter().zip(1..).map(|((style, content), number)| {
        format!(r#"<draw:page draw:name="page{number}" draw:style-name="{style}">{content}</draw:page>"#)
    });
    let content = format!(
        r#"<office:document-content{namespaces} office:version="1.2"><office:automatic-styles><style:style style:name="hidden" style:family="drawing-page"><style:drawing-page-properties presentation:visibility="hidden"/></style:style><style:style style:name="timed" style:family="drawing-page"><style:drawing-page-properties presentation:transition-type="automatic" presentation:duration="PT00H00M02.5S"/></style:style></office:automatic-styles><office:body><office:presentation>{}</office:presentation></office:body></office:document-content>"#,
        String::from_iter(pages)
    );
    let manifest = format!(
        r#"<manifest:manifest{namespaces} manifest:version="1.2"><manifest:file-entry manifest:full-path="/" manifest:media-type="{KIND}"/><manifest:file-entry manifest:full-path="content.xml" manifest:media-type="text/xml"/></manifest:manifest>"#
    );
    zipped(
        &[("mimetype", KIND.to_owned()), ("content.xml", content), ("META-INF/manifest.xml", manifest)]
            .map(|(name, text)| (name.to_owned(), text.into())),
    )
}

/// A frame of an Impress page, which covers most of it.
pub fn frame(class: &str, content: &str) -> String {
    format!(
        r#"<draw:frame presentation:class="{class}" svg:x="1cm" svg:y="1cm" svg:width="20cm" svg:height="12cm">{content}</draw:frame>"#
    )
}
