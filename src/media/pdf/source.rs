//! A PDF's bytes. They are kept in memory, so a talk outlasts a file that is being written again or unplugged.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use hayro::hayro_syntax::object::Dict;
use hayro::hayro_syntax::{DecryptionError, LoadPdfError, Pdf};

use super::amend::amended;
use crate::media::error::{MediaError, Result, guard};
use crate::media::file;
use crate::media::format::{Format, contains};
use crate::system::stamp::Stamp;

const LARGEST_MEGABYTES: u64 = 1024;
/// A parsed file keeps the contents of each page that it has drawn, so it is parsed afresh after this many.
const MOST_USES: usize = 32;
const EXPORT_AGAIN: &str = "export it again from the program that made it";

pub(super) struct PdfFile {
    pub path: PathBuf,
    version: Mutex<PdfVersion>,
}

struct PdfVersion {
    stamp: Option<Stamp>,
    pdf: Arc<Pdf>,
    uses: usize,
    /// The pages that have been given up on, and would only tie up another thread.
    slow_pages: HashSet<usize>,
}

pub fn is_pdf(path: &Path) -> bool {
    Format::of(path).is_ok_and(|format| format == Format::Pdf)
}

impl PdfFile {
    pub fn open(path: &Path) -> Result<PdfFile> {
        Ok(PdfFile { path: path.to_owned(), version: Mutex::new(PdfVersion::read(path)?) })
    }

    /// Takes up the file as it is now, if that has changed and is whole.
    pub fn refresh(&self) {
        let stamp = Stamp::of(&self.path);
        if std::mem::replace(&mut self.lock().stamp, stamp) != stamp
            && let Ok(version) = guard(|| PdfVersion::read(&self.path))
        {
            *self.lock() = version;
        }
    }

    pub fn parsed(&self) -> Result<Arc<Pdf>> {
        let mut version = self.lock();
        version.uses += 1;
        if version.uses > MOST_USES {
            version.pdf = Arc::new(Pdf::new(version.pdf.data().clone()).map_err(refusal)?);
            version.uses = 1;
        }
        Ok(version.pdf.clone())
    }

    pub fn is_slow(&self, page: usize) -> bool {
        self.lock().slow_pages.contains(&page)
    }

    pub fn note_slow(&self, page: usize) {
        self.lock().slow_pages.insert(page);
    }

    fn lock(&self) -> MutexGuard<'_, PdfVersion> {
        self.version.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl PdfVersion {
    /// hayro salvages what it can of a damaged file and says nothing, so lost pages are looked for here.
    fn read(path: &Path) -> Result<PdfVersion> {
        let stamp = Stamp::of(path);
        Format::expect_pdf(path)?;
        let bytes = file::read(path, LARGEST_MEGABYTES)?;
        let written = bytes.iter().rposition(|byte| *byte != 0 && !byte.is_ascii_whitespace()).unwrap_or(0);
        if !contains(&bytes[written.saturating_sub(4096)..=written], b"%%EOF") {
            let message = "the PDF is damaged: it is cut short";
            return Err(MediaError::bad(message).with_hint("copy or export it again"));
        }
        let pdf = Pdf::new(bytes).map_err(refusal)?;
        let found = pdf.pages().len();
        let catalog = pdf.xref().get::<Dict>(pdf.xref().root_id());
        let tree = catalog.and_then(|catalog| catalog.get::<Dict>("Pages"));
        let problem = match tree.map(|tree| tree.get::<usize>("Count").unwrap_or(found)) {
            None => "the PDF is damaged: its list of pages is lost".to_owned(),
            Some(stated) if stated > found => {
                format!("the PDF is damaged: only {found} of its {stated} pages can be found")
            }
            Some(_) if found == 0 => "the PDF has no pages".to_owned(),
            Some(_) => {
                let pdf = Arc::new(amended(&pdf).unwrap_or(pdf));
                return Ok(PdfVersion { stamp, pdf, uses: 0, slow_pages: HashSet::new() });
            }
        };
        Err(MediaError::bad(problem).with_hint(EXPORT_AGAIN))
    }
}

fn refusal(error: LoadPdfError) -> MediaError {
    const UNLOCK: &str =
        "save a copy with no password, for example with `qpdf --decrypt --password=WORD FILE open.pdf`";
    let (state, hint) = match error {
        LoadPdfError::Decryption(DecryptionError::PasswordProtected) => ("locked with a password", UNLOCK),
        LoadPdfError::Decryption(_) => ("locked in a way that mpn cannot open", UNLOCK),
        LoadPdfError::Invalid => ("damaged", EXPORT_AGAIN),
    };
    MediaError::bad(format!("the PDF is {state}")).with_hint(hint)
}
