//! The numbered objects of a PDF.

use std::io::Write;

use flate2::Compression;
use flate2::write::ZlibEncoder;
use pdf_writer::{Filter, Pdf, Ref};

pub(super) struct Objects {
    pub pdf: Pdf,
    next: Ref,
}

impl Default for Objects {
    fn default() -> Objects {
        Objects { pdf: Pdf::new(), next: Ref::new(1) }
    }
}

impl Objects {
    pub fn reserve(&mut self) -> Ref {
        self.next.bump()
    }

    pub fn add_stream(&mut self, bytes: &[u8]) -> Ref {
        let id = self.reserve();
        self.pdf.stream(id, &deflated(bytes)).filter(Filter::FlateDecode);
        id
    }
}

/// What a page calls a font or an image that it uses.
pub(super) fn resource_name(id: Ref) -> String {
    format!("R{}", id.get())
}

pub(super) fn deflated(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = ZlibEncoder::new(Vec::new(), Compression::new(4));
    encoder.write_all(bytes).and_then(|()| encoder.finish()).expect("writing to memory cannot fail")
}
