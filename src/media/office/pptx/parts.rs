//! The parts of a `.pptx`, and the relations by which one names another.

use percent_encoding::percent_decode_str;
use roxmltree::Node;

use crate::base::escape;
use crate::media::error::Result;
use crate::media::office::archive::Archive;
use crate::media::office::xml::{self, Element};

#[derive(Clone, Default)]
pub struct Part {
    pub name: String,
    pub text: String,
    pub relations: Vec<Relation>,
}

#[derive(Clone)]
pub struct Relation {
    pub id: String,
    pub type_name: String,
    /// The name of a part, or else the link as it is written.
    pub target: String,
    pub is_external: bool,
}

impl Part {
    pub fn read(archive: &mut Archive, name: &str) -> Result<Part> {
        Ok(Part { name: name.to_owned(), text: archive.text(name)?, relations: relations_of(archive, name)? })
    }

    /// The first part of this kind that it names. An empty one stands in for a part that is not there.
    pub fn related(&self, archive: &mut Archive, kind: &str) -> Result<Part> {
        match self.relations.iter().find(|relation| relation.is(kind) && archive.has(&relation.target)) {
            Some(relation) => Part::read(archive, &relation.target),
            None => Ok(Part { text: "<none/>".to_owned(), ..Part::default() }),
        }
    }

    /// The relation that an attribute of one of its elements names, such as `r:embed`.
    pub fn named_by(&self, element: Node, name: &str) -> Option<&Relation> {
        let id = element.attributes().find(|found| found.name() == name && found.namespace().is_some())?;
        self.relations.iter().find(|relation| relation.id == id.value())
    }
}

impl Relation {
    pub fn is(&self, kind: &str) -> bool {
        self.type_name.rsplit('/').next() == Some(kind)
    }

    pub fn is_a_clip(&self) -> bool {
        ["media", "video", "audio"].iter().any(|kind| self.is(kind))
    }

    /// Whether LibreOffice would follow it out of the file, with no click.
    pub fn leads_out(&self) -> bool {
        self.is_external && !self.is("hyperlink")
    }
}

/// The name of the part that lists the relations of the part `name`.
pub fn list_of(name: &str) -> String {
    let (folder, file) = name.split_at(name.rfind('/').map_or(0, |slash| slash + 1));
    format!("{folder}_rels/{file}.rels")
}

/// The name of the part whose relations `list` holds, if it is such a list.
pub fn owner_of(list: &str) -> Option<String> {
    let (folder, file) = list.strip_suffix(".rels")?.rsplit_once("_rels/")?;
    Some(format!("{folder}{file}"))
}

/// The archive as a whole has the empty name.
pub fn relations_of(archive: &mut Archive, name: &str) -> Result<Vec<Relation>> {
    if !archive.has(&list_of(name)) {
        return Ok(Vec::new());
    }
    let text = archive.text(&list_of(name))?;
    let relation = |element: Node| {
        let target = element.value("Target")?;
        let is_external = element.value("TargetMode") == Some("External") || target.contains(':');
        Some(Relation {
            id: element.value("Id")?.to_owned(),
            type_name: element.value("Type")?.to_owned(),
            target: if is_external { target.to_owned() } else { resolved(target, name, archive) },
            is_external,
        })
    };
    Ok(xml::parse(&text)?.root().all("Relationship").filter_map(relation).collect())
}

fn resolved(target: &str, from: &str, archive: &Archive) -> String {
    let mut path = if target.starts_with('/') { Vec::new() } else { Vec::from_iter(from.split('/')) };
    path.pop();
    for step in target.split('/') {
        match step {
            "" | "." => {}
            ".." => _ = path.pop(),
            _ => path.push(step),
        }
    }
    let name = path.join("/");
    if archive.has(&name) { name } else { percent_decode_str(&name).decode_utf8_lossy().into() }
}

/// The list of these relations, for the part `owner`.
pub fn written(relations: &[Relation], owner: &str) -> String {
    const NAMESPACE: &str = "http://schemas.openxmlformats.org/package/2006/relationships";
    let element = |relation: &Relation| {
        let (mode, target) = match relation.is_external {
            true => ("External", relation.target.clone()),
            false => ("Internal", route(owner, &relation.target)),
        };
        let [id, kind, target] =
            [&relation.id, &relation.type_name, &target].map(|text| escape::xml_verbatim(text));
        format!(r#"<Relationship Id="{id}" Type="{kind}" Target="{target}" TargetMode="{mode}"/>"#)
    };
    format!(
        r#"<Relationships xmlns="{NAMESPACE}">{}</Relationships>"#,
        String::from_iter(relations.iter().map(element))
    )
}

/// The shortest relative name, since LibreOffice knows a link to a slide only in the form `slide3.xml`.
fn route(from: &str, to: &str) -> String {
    let folders = Vec::from_iter(from.split('/').take(from.matches('/').count()));
    let shared = folders.iter().zip(to.split('/')).take_while(|(one, other)| *one == other).count();
    "../".repeat(folders.len() - shared) + &Vec::from_iter(to.split('/').skip(shared)).join("/")
}
