//! PowerPoint's format since 2007.

mod media;
mod page;
mod parts;
mod shapes;
mod timing;

use std::collections::{BTreeSet, HashMap, HashSet};

use roxmltree::{Document, Node};

use self::parts::{Part, Relation};
use self::shapes::Lineage;
use super::archive::{Archive, NewArchive, damaged, no_presentation};
use super::deck::{Advance, Build, Clip, Deck, Loss, Slide};
use super::xml::{self, Edits, Element};
use super::{drawings, fonts};
use crate::media::error::Result;

const SLIDES: &str = "ppt/slides/";
/// PowerPoint's ids of slides start here.
const FIRST_ID: usize = 256;

/// Reads the slides one by one, and adds each one's pages to the copy.
struct Conversion<'a> {
    archive: &'a mut Archive,
    copy: &'a mut NewArchive,
    deck: Deck,
    size: [f64; 2],
    /// The number that the first slide prints.
    first_number: i64,
    uses_timings: bool,
    /// The first page of each slide that is shown, by the name of its part.
    first_pages: HashMap<String, usize>,
    /// The relations of each page's slide.
    page_relations: Vec<Vec<Relation>>,
}

/// Also writes the copy that is to be drawn.
pub fn read(archive: &mut Archive, copy: &mut NewArchive) -> Result<Deck> {
    let main = parts::relations_of(archive, "")?.into_iter().find(|relation| relation.is("officeDocument"));
    let main = Part::read(archive, &main.ok_or_else(no_presentation)?.target)?;
    let document = xml::parse(&main.text)?;
    let root =
        Some(document.root_element()).filter(|root| root.is("presentation")).ok_or_else(no_presentation)?;
    let properties = main.related(archive, "presProps")?;
    let properties = xml::parse(&properties.text)?;
    let show_flag = |name| properties.root().first("showPr").and_then(|show| show.flag(name));
    let side = |name, usual| {
        root.at("sldSz").and_then(|size| size.number(name)).filter(|&side| side > 0.0).unwrap_or(usual)
    };

    let mut conversion = Conversion {
        archive,
        copy,
        deck: Deck { loops: show_flag("loop") == Some(true), ..Deck::default() },
        size: [side("cx", 9_144_000.0), side("cy", 6_858_000.0)],
        first_number: root.number("firstSlideNum").map_or(1, |number| i64::from(number as i32)),
        uses_timings: show_flag("useTimings") != Some(false),
        first_pages: HashMap::new(),
        page_relations: Vec::new(),
    };
    let sections = section_names(root);
    let listed = root.at("sldIdLst").into_iter().flat_map(|list| list.children_named("sldId"));
    for (entry, number) in listed.zip(1..) {
        let relation =
            main.named_by(entry, "id").ok_or_else(|| damaged(format!("slide {number} is missing")))?;
        let page = conversion.deck.pages + 1;
        conversion.add_slide(&relation.target, number)?;
        let section = sections.get(&entry.attribute("id")).filter(|_| conversion.deck.pages >= page);
        if let Some(&name) =
            section.filter(|name| conversion.deck.sections.last().is_none_or(|(_, last)| last != *name))
        {
            conversion.deck.sections.push((page, name.to_owned()));
        }
    }
    conversion.list_the_pages(&main, &document)?;
    conversion.copy_the_rest()?;
    Ok(conversion.deck)
}

/// The name of each slide's section, by the slide's id.
fn section_names<'a>(root: Node<'a, 'a>) -> HashMap<Option<&'a str>, &'a str> {
    let members = |section: Node<'a, 'a>| {
        section.all("sldId").filter_map(move |slide| Some((slide.attribute("id"), section.value("name")?)))
    };
    root.all("section").flat_map(members).collect()
}

/// LibreOffice takes the page that a link leads to from the number in this name.
fn page_name(page: usize) -> String {
    format!("{SLIDES}slide{page}.xml")
}

impl Conversion<'_> {
    fn add_slide(&mut self, name: &str, number: usize) -> Result<()> {
        let part = Part::read(self.archive, name)?;
        let slide = xml::parse(&part.text)?;
        if slide.root_element().flag("show") == Some(false) {
            return Ok(());
        }
        let layout = part.related(self.archive, "slideLayout")?;
        let master = layout.related(self.archive, "slideMaster")?;
        let (theme, notes) =
            (master.related(self.archive, "theme")?, part.related(self.archive, "notesSlide")?);
        let [layout, master, theme, notes] =
            [&layout, &master, &theme, &notes].map(|part| xml::parse(&part.text));
        let (layout, master, theme, notes) = (layout?, master?, theme?, notes?);
        let [slide, layout, master, theme] = [&slide, &layout, &master, &theme].map(Document::root_element);
        let lineage = Lineage { slide, layout, master, theme };

        let mut losses = losses_of(lineage, &part);
        let mut clips = media::clips(lineage, &part, self.size, &mut losses);
        let mut states = timing::states(slide, &mut losses);
        media::start_the_rest(slide, clips.keys().copied(), &mut states);
        losses.extend(page::builds_beside_a_formula(slide, &states).then_some(Loss::BuildWithFormula));
        for &(id, _) in states[1..].iter().flat_map(|state| &state.started) {
            if clips.get_mut(id).is_some_and(|clip| std::mem::take(&mut clip.further_slides) > 0) {
                losses.insert(Loss::LastingSound);
            }
        }
        self.first_pages.insert(name.to_owned(), self.deck.pages + 1);
        let mut builds = Vec::new();
        for (index, state) in states.iter().enumerate() {
            if index == 0 || state.unseen != states[index - 1].unseen {
                let (page, printed) = (self.deck.add_page()?, self.first_number + number as i64 - 1);
                self.copy.add(&page_name(page), &page::without(lineage, &state.unseen, printed, page))?;
                self.page_relations.push(part.relations.clone());
            }
            let started = state
                .started
                .iter()
                .filter_map(|&(id, delay)| Some(Clip { delay, ..clips.get(id)?.clone() }));
            builds.push(Build { page: self.deck.pages, clips: started.collect() });
        }
        self.deck.slides.push(Slide {
            number,
            title: shapes::words_of(slide, "title"),
            notes: shapes::words_of(notes.root(), "body"),
            builds,
            advance: slide.first("transition").filter(|_| self.uses_timings).and_then(advance),
            losses,
            missing_fonts: fonts::missing(lineage.fonts()),
        });
        Ok(())
    }

    /// Writes the main part, with the pages in place of the slides.
    fn list_the_pages(&mut self, main: &Part, document: &Document) -> Result<()> {
        const NAMESPACES: &str = concat!(
            r#"xmlns="http://schemas.openxmlformats.org/presentationml/2006/main" "#,
            r#"xmlns:r="http://schemas.openxmlformats.org/officeDocument/2006/relationships""#
        );
        let (slides, mut relations): (Vec<_>, Vec<_>) =
            main.relations.iter().cloned().partition(|found| found.is("slide"));
        relations = self.for_the_copy(&relations);
        let mut entries = String::new();
        for page in 1..=self.deck.pages {
            let id = format!("page{page}");
            entries += &format!(r#"<sldId id="{}" r:id="{id}"/>"#, FIRST_ID + page);
            relations.extend(slides.first().map(|slide| Relation {
                id,
                target: page_name(page),
                ..slide.clone()
            }));
            let own = self.for_the_copy(&self.page_relations[page - 1]);
            self.add_relations(&page_name(page), &own)?;
        }
        let mut edits = Edits::default();
        for child in document.root_element().children() {
            match child.tag_name().name() {
                "sldIdLst" => {
                    edits.replace(child.range(), format!("<sldIdLst {NAMESPACES}>{entries}</sldIdLst>"))
                }
                // Custom shows and sections name the slides that were there.
                "custShowLst" | "extLst" => edits.remove(child.range()),
                _ => {}
            }
        }
        self.copy.add(&main.name, &edits.applied_to(document))?;
        self.add_relations(&main.name, &relations)
    }

    fn copy_the_rest(&mut self) -> Result<()> {
        let clips = HashSet::<_>::from_iter(self.deck.clips().map(|clip| clip.source.clone()));
        for name in self.archive.names() {
            if self.copy.has(&name) || name.starts_with(SLIDES) || clips.contains(&name) {
                continue;
            }
            if let Some(owner) = parts::owner_of(&name) {
                let relations = parts::relations_of(self.archive, &owner)?;
                self.add_relations(&owner, &self.for_the_copy(&relations))?;
            } else if name.ends_with(".xml") && (name.contains("slideLayout") || name.contains("slideMaster"))
            {
                // Each page has got these boxes for itself.
                let (text, mut edits) = (self.archive.text(&name)?, Edits::default());
                let document = xml::parse(&text)?;
                shapes::numbering_boxes(document.root_element())
                    .for_each(|shape| edits.remove(shape.range()));
                self.copy.add(&name, &edits.applied_to(&document))?;
            } else {
                drawings::copy_without_links(self.archive, self.copy, &name)?;
            }
        }
        Ok(())
    }

    /// The relations that drawing needs, with each link to a slide leading to its first page.
    fn for_the_copy(&self, relations: &[Relation]) -> Vec<Relation> {
        let is_needed = |relation: &&Relation| {
            !(relation.leads_out()
                || relation.is_a_clip()
                || relation.is("notesSlide")
                || relation.is("comments"))
        };
        let mut needed = Vec::from_iter(relations.iter().filter(is_needed).cloned());
        for link in needed.iter_mut().filter(|relation| relation.is("slide")) {
            // A link to a hidden slide keeps its look, and leads past the last page.
            link.target =
                page_name(self.first_pages.get(&link.target).copied().unwrap_or(self.deck.pages + 1));
        }
        needed
    }

    fn add_relations(&mut self, owner: &str, relations: &[Relation]) -> Result<()> {
        self.copy.add(&parts::list_of(owner), &parts::written(relations, owner))
    }
}

/// What a slide loses, beside its animations and its clips.
fn losses_of(lineage: Lineage, part: &Part) -> BTreeSet<Loss> {
    let slide = lineage.slide;
    let mut losses = BTreeSet::from_iter(fonts::emoji_among(slide.all("t")));
    let is_an_effect =
        |child: Node| child.is_element() && !["sndAc", "extLst", "cut"].contains(&child.tag_name().name());
    let is_only_linked =
        |picture| part.named_by(picture, "link").is_some() && part.named_by(picture, "embed").is_none();
    let found = [
        (
            Loss::Transition,
            slide.all("transition").flat_map(|transition| transition.children()).any(is_an_effect),
        ),
        (Loss::EffectSound, slide.first("sndTgt").or(slide.first("snd")).is_some()),
        (Loss::LinkedPicture, slide.all("blip").any(is_only_linked)),
    ];
    losses.extend(found.into_iter().filter_map(|(loss, is_found)| is_found.then_some(loss)));
    losses
}

/// Many files give a time of zero where they mean none.
fn advance(transition: Node) -> Option<Advance> {
    let seconds = transition.number("advTm").filter(|&time| time > 0.0)? / 1000.0;
    Some(Advance { seconds, takes_a_click: transition.flag("advClick") != Some(false) })
}
