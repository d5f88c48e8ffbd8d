//! The shapes of a slide, and what they take from its layout, its master and its theme.

use std::collections::BTreeSet;

use roxmltree::Node;

use crate::media::office::xml::Element;

/// The root elements of a slide and of the parts that it rests on.
#[derive(Clone, Copy)]
pub struct Lineage<'a> {
    pub slide: Node<'a, 'a>,
    pub layout: Node<'a, 'a>,
    pub master: Node<'a, 'a>,
    pub theme: Node<'a, 'a>,
}

/// Each shape with its id. One that is given in a newer form and in an older one comes twice.
pub fn with_ids<'a>(root: Node<'a, 'a>) -> impl Iterator<Item = (&'a str, Node<'a, 'a>)> {
    let shapes =
        root.all("cNvPr").filter_map(|identity| Some((identity.value("id")?, identity.parent()?.parent()?)));
    shapes.filter(|(_, shape)| !shape.is("spTree"))
}

fn placeholder<'a>(shape: Node<'a, 'a>) -> Option<Node<'a, 'a>> {
    shape.first_element_child()?.at("nvPr/ph")
}

/// What a placeholder is for, in a master's terms.
pub fn role<'a>(shape: Node<'a, 'a>) -> Option<&'a str> {
    Some(match placeholder(shape)?.value("type") {
        Some("title" | "ctrTitle") => "title",
        Some(own @ ("dt" | "ftr" | "hdr" | "sldNum" | "sldImg")) => own,
        _ => "body",
    })
}

/// The words of the first placeholder for `wanted`, with a line for each paragraph.
pub fn words_of(root: Node, wanted: &str) -> String {
    let paragraph = |paragraph: Node| {
        String::from_iter(paragraph.descendants().filter_map(|node| match node.tag_name().name() {
            "t" => node.text(),
            "br" => Some("\n"),
            _ => None,
        }))
    };
    let shapes = root.all("sp").filter(|&shape| role(shape) == Some(wanted));
    let mut texts = shapes.map(|shape| Vec::from_iter(shape.all("p").map(paragraph)).join("\n"));
    texts.find(|text| !text.trim().is_empty()).unwrap_or_default()
}

impl<'a> Lineage<'a> {
    /// The shape, and then the placeholders that it inherits from.
    fn with_models(self, shape: Node<'a, 'a>) -> impl Iterator<Item = Node<'a, 'a>> {
        let index = |shape| placeholder(shape).map(|placeholder| placeholder.value("idx").unwrap_or("0"));
        let in_layout =
            self.layout.all("sp").find(|&model| index(model).is_some() && index(model) == index(shape));
        let in_master =
            self.master.all("sp").find(|&model| role(model).is_some() && role(model) == role(shape));
        [Some(shape), in_layout, in_master].into_iter().flatten()
    }

    /// The shape's left, top, width and height on the slide, and whether it is turned or mirrored.
    pub fn place_of(self, shape: Node<'a, 'a>) -> Option<([f64; 4], bool)> {
        let is_turned = |transform: Node| {
            transform.number("rot").is_some_and(|angle| angle != 0.0)
                || ["flipH", "flipV"].iter().any(|flip| transform.flag(flip) == Some(true))
        };
        let own = self.with_models(shape).find_map(|model| model.at("spPr/xfrm").or(model.at("xfrm")))?;
        let (mut place, mut turned) = (rectangle(own, "off", "ext")?, is_turned(own));
        for group in
            shape.ancestors().filter(|node| node.is("grpSp")).filter_map(|group| group.at("grpSpPr/xfrm"))
        {
            let Some((outer, inner)) = rectangle(group, "off", "ext").zip(rectangle(group, "chOff", "chExt"))
            else {
                continue;
            };
            for axis in (0..2).filter(|axis| inner[axis + 2] > 0.0) {
                let scale = outer[axis + 2] / inner[axis + 2];
                place[axis] = outer[axis] + (place[axis] - inner[axis]) * scale;
                place[axis + 2] *= scale;
            }
            turned |= is_turned(group);
        }
        Some((place, turned))
    }

    /// The families in which the slide's own words are set.
    pub fn fonts(self) -> BTreeSet<&'a str> {
        let mut families = BTreeSet::new();
        for body in self.slide.all("txBody") {
            let shape = body.parent().unwrap_or(body);
            let style = role(shape)
                .map(|role| if role == "title" { "txStyles/titleStyle" } else { "txStyles/bodyStyle" });
            let lists = self.with_models(shape).filter_map(|model| model.at("txBody/lstStyle"));
            let inherited = lists
                .chain(style.and_then(|style| self.master.at(style)))
                .find_map(|list| list.first("latin"));
            for run in body
                .all("r")
                .filter(|run| run.first("t").and_then(|t| t.text()).is_some_and(|t| !t.trim().is_empty()))
            {
                let name = run.first("latin").or(inherited).and_then(|font| font.value("typeface"));
                families.extend(self.family(name.unwrap_or("+mn-lt")));
            }
        }
        families
    }

    /// A name such as `+mj-lt` stands for one of the theme's two fonts.
    fn family(self, name: &'a str) -> Option<&'a str> {
        let family = match name.strip_prefix('+') {
            Some(name) => {
                let font =
                    self.theme.first(if name.starts_with("mj") { "majorFont" } else { "minorFont" })?;
                font.at("latin")?.value("typeface")?
            }
            None => name,
        };
        Some(family).filter(|family| !family.is_empty())
    }

    /// The text boxes of the layout and the master that print this slide's number.
    pub fn numbering_boxes(self) -> Vec<Node<'a, 'a>> {
        let shows_what_is_under = |root: Node| root.flag("showMasterSp") != Some(false);
        let under = [(self.slide, self.layout), (self.layout, self.master)].into_iter();
        under
            .take_while(|&(over, _)| shows_what_is_under(over))
            .flat_map(|(_, root)| numbering_boxes(root))
            .collect()
    }
}

/// The text boxes of a layout or a master that print the number of each slide. A placeholder is not one.
pub fn numbering_boxes<'a>(root: Node<'a, 'a>) -> impl Iterator<Item = Node<'a, 'a>> {
    let shapes = root.at("cSld/spTree").into_iter().flat_map(|tree| tree.children_named("sp"));
    shapes.filter(|&shape| placeholder(shape).is_none() && number_fields(shape).next().is_some())
}

pub fn number_fields<'a>(within: Node<'a, 'a>) -> impl Iterator<Item = Node<'a, 'a>> {
    within.all("fld").filter(|field| field.value("type") == Some("slidenum"))
}

fn rectangle(transform: Node, corner: &str, size: &str) -> Option<[f64; 4]> {
    let (corner, size) = (transform.at(corner)?, transform.at(size)?);
    Some([corner.number("x")?, corner.number("y")?, size.number("cx")?, size.number("cy")?])
}
