//! Binds pages into a PDF, with a bookmark for each.

use pdf_writer::types::PageMode;
use pdf_writer::{Finish, Name, Ref, TextStr};

use super::objects::{Objects, resource_name};
use super::page::{DrawnPage, Shared, opacity_name};

#[derive(Default)]
pub(super) struct HandoutFile {
    pub shared: Shared,
    /// Each page has the title of its bookmark.
    pages: Vec<(DrawnPage, String)>,
}

impl HandoutFile {
    pub fn add(&mut self, page: DrawnPage, title: String) {
        self.pages.push((page, title.replace(char::is_control, " ")));
    }

    /// There must be a page. It fails, with the reason, if a font or a picture cannot be put in.
    pub fn finish(self, title: &str, language: Option<&str>) -> Result<Vec<u8>, String> {
        let Shared { mut objects, fonts, mut images, .. } = self.shared;
        fonts.write(&mut objects)?;
        images.write_those_waiting(&mut objects);
        let [catalog, tree, information] = std::array::from_fn(|_| objects.reserve());
        let ids = Vec::from_iter(self.pages.iter().map(|(page, _)| write_page(page, tree, &mut objects)));
        let titles = self.pages.iter().map(|(_, title)| title.as_str());
        let outline = write_outline(&Vec::from_iter(ids.iter().copied().zip(titles)), &mut objects);

        let mut pdf = objects.pdf;
        pdf.pages(tree).count(ids.len() as i32).kids(ids);
        let producer = concat!("mpn ", env!("CARGO_PKG_VERSION"));
        pdf.document_info(information).title(TextStr(title)).producer(TextStr(producer));
        let mut catalog = pdf.catalog(catalog);
        catalog.pages(tree).outlines(outline).page_mode(PageMode::UseOutlines);
        if let Some(language) = language {
            catalog.lang(TextStr(language));
        }
        catalog.finish();
        Ok(pdf.finish())
    }
}

fn write_page(DrawnPage { paper, content, uses }: &DrawnPage, tree: Ref, objects: &mut Objects) -> Ref {
    let id = objects.reserve();
    let mut page = objects.pdf.page(id);
    let paper = pdf_writer::Rect::new(0.0, 0.0, paper.width as f32, paper.height as f32);
    page.parent(tree).media_box(paper).contents(*content);
    let mut resources = page.resources();
    for (kind, used) in [(Name(b"Font"), &uses.fonts), (Name(b"XObject"), &uses.images)] {
        let mut named = resources.insert(kind).dict();
        for &resource in used {
            named.pair(Name(resource_name(resource).as_bytes()), resource);
        }
    }
    let mut states = resources.ext_g_states();
    for &level in &uses.opacities {
        let (name, alpha) = (opacity_name(level), f32::from(level) / 255.0);
        states.insert(Name(name.as_bytes())).dict().pair(Name(b"ca"), alpha).pair(Name(b"CA"), alpha);
    }
    id
}

fn write_outline(pages: &[(Ref, &str)], objects: &mut Objects) -> Ref {
    let outline = objects.reserve();
    let ids = Vec::from_iter(pages.iter().map(|_| objects.reserve()));
    for (index, &(page, title)) in pages.iter().enumerate() {
        let mut item = objects.pdf.outline_item(ids[index]);
        item.title(TextStr(title)).parent(outline);
        if index > 0 {
            item.prev(ids[index - 1]);
        }
        if let Some(&next) = ids.get(index + 1) {
            item.next(next);
        }
        item.dest().page(page).fit();
    }
    objects.pdf.outline(outline).first(ids[0]).last(ids[ids.len() - 1]).count(ids.len() as i32);
    outline
}
