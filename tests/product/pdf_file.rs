//! Writes small PDFs. Objects 1 and 2 are the catalogue and the list of pages, and the first page is object 3.

#[derive(Clone)]
pub struct Page {
    pub size: [u32; 2],
    pub drawing: String,
    /// More keys for its dictionary, and for its resources.
    pub keys: String,
    pub resources: String,
}

impl Page {
    /// 160 by 90 points, all in one colour, which is written as in `1 0 0`.
    pub fn filled(color: &str) -> Page {
        let drawing = format!("{color} rg 0 0 160 90 re f");
        Page { size: [160, 90], drawing, keys: String::new(), resources: String::new() }
    }

    pub fn with(self, keys: &str) -> Page {
        Page { keys: keys.to_owned(), ..self }
    }

    /// Writes in black, in a font that the file does not hold.
    pub fn saying(mut self, words: &str, font: &str, [x, y]: [u32; 2]) -> Page {
        self.drawing += &format!(" 0 g BT /F 9 Tf {x} {y} Td ({words}) Tj ET");
        Page { resources: format!("/Font<</F<</Type/Font/Subtype/Type1/BaseFont/{font}>>>>"), ..self }
    }
}

pub fn pdf(pages: &[Page]) -> Vec<u8> {
    pdf_with(pages, "", &[])
}

/// `catalogue` holds more keys for that, and the `others` are numbered on from the pages, which take two each.
pub fn pdf_with(pages: &[Page], catalogue: &str, others: &[String]) -> Vec<u8> {
    let kids: String = (0..pages.len()).map(|index| format!("{} 0 R ", 3 + 2 * index)).collect();
    let mut objects = vec![
        format!("<</Type/Catalog/Pages 2 0 R{catalogue}>>"),
        format!("<</Type/Pages/Count {}/Kids[{kids}]>>", pages.len()),
    ];
    for Page { size: [width, height], drawing, keys, resources } in pages {
        let contents = objects.len() + 2;
        let page =
            format!("/MediaBox[0 0 {width} {height}]/Contents {contents} 0 R/Resources<<{resources}>>{keys}");
        objects.extend([format!("<</Type/Page/Parent 2 0 R{page}>>"), stream("", drawing)]);
    }
    objects.extend_from_slice(others);
    let (mut file, mut table) = ("%PDF-1.4\n".to_owned(), "0000000000 65535 f \n".to_owned());
    for (object, number) in objects.iter().zip(1..) {
        table += &format!("{:010} 00000 n \n", file.len());
        file += &format!("{number} 0 obj\n{object}\nendobj\n");
    }
    let (size, start) = (objects.len() + 1, file.len());
    format!("{file}xref\n0 {size}\n{table}trailer\n<</Size {size}/Root 1 0 R>>\nstartxref\n{start}\n%%EOF\n")
        .into()
}

pub fn stream(keys: &str, data: &str) -> String {
    format!("<<{keys}/Length {}>>stream\n{data}\nendstream", data.len())
}

/// Red, then a page that draws a million million squares, then blue.
pub fn with_an_endless_page() -> Vec<u8> {
    const FIRST_FORM: usize = 9;
    let using = |form: usize| format!("/XObject<</X {form} 0 R>>");
    let endless = Page { drawing: "/X Do".to_owned(), resources: using(FIRST_FORM), ..Page::filled("") };
    let forms = Vec::from_iter((1..=7).map(|depth| {
        let keys = format!("/Subtype/Form/BBox[0 0 160 90]/Resources<<{}>>", using(FIRST_FORM + depth));
        stream(&keys, &if depth == 7 { "0 0 9 9 re f".to_owned() } else { "/X Do ".repeat(100) })
    }));
    pdf_with(&[Page::filled("1 0 0"), endless, Page::filled("0 0 1")], "", &forms)
}

/// The same file, which now says what program made it.
pub fn made_by(program: &str, pdf: Vec<u8>) -> Vec<u8> {
    let trailer = format!("/Root 1 0 R/Info<</Creator({program})>>");
    String::from_utf8(pdf).unwrap().replace("/Root 1 0 R", &trailer).into()
}
