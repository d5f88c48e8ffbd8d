//! The texts that are open in the editor. A copy is cheap, and stays as it is while another thread works on it.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use gen_lsp_types::{DidChangeTextDocumentParams, TextDocumentContentChangeEvent, TextDocumentItem, Uri};

use super::text::{Text, Unit};
use crate::ide::OpenFile;
use crate::language::world::World;
use crate::show::{Disk, real_path};

#[derive(Clone)]
pub struct Document {
    pub uri: Uri,
    /// The path has its links resolved, as a scenario's sources have.
    pub path: PathBuf,
    /// A file that is not open has none.
    pub version: Option<i32>,
    pub text: Arc<Text>,
}

#[derive(Clone)]
pub struct Documents {
    pub unit: Unit,
    open: Vec<Document>,
}

impl Document {
    pub fn as_a_file(&self) -> OpenFile {
        OpenFile { path: self.path.clone(), text: self.text.content.as_str().into() }
    }
}

impl Documents {
    pub fn new(unit: Unit) -> Documents {
        Documents { unit, open: Vec::new() }
    }

    pub fn all(&self) -> &[Document] {
        &self.open
    }

    pub fn by_uri(&self, uri: &Uri) -> Option<&Document> {
        self.open.iter().find(|document| document.uri == *uri)
    }

    pub fn by_path(&self, path: &Path) -> Option<&Document> {
        self.open.iter().find(|document| document.path == path)
    }

    /// The document at `path`; or, if that is not open, one with the text that `closed` gives.
    pub fn open_or(&self, path: &Path, closed: impl FnOnce() -> Arc<str>) -> Option<Document> {
        self.by_path(path).cloned().or_else(|| {
            let text = Arc::new(Text::new(&closed(), self.unit));
            Some(Document {
                uri: Uri::from_file_path(path).ok()?,
                path: path.to_owned(),
                version: None,
                text,
            })
        })
    }

    pub fn open_or_on_the_disk(&self, path: &Path) -> Option<Document> {
        self.open_or(path, || {
            Disk::default().text(path).map(|decoded| decoded.text.into()).unwrap_or_default()
        })
    }

    /// Gives nothing for a text that no file stands behind, such as an old version from git.
    pub fn open(&mut self, item: TextDocumentItem) -> Option<PathBuf> {
        let path = match item.uri.scheme() {
            "untitled" => {
                let ending = if serde_json::json!(item.language_id) == "markdown" { "md" } else { "yaml" };
                std::path::absolute(item.uri.path()).ok()?.with_added_extension(ending)
            }
            _ => real_path_of(&item.uri)?,
        };
        self.open.retain(|document| document.path != path);
        let text = Arc::new(Text::new(&item.text, self.unit));
        self.open.push(Document { uri: item.uri, path: path.clone(), version: Some(item.version), text });
        Some(path)
    }

    pub fn change(&mut self, changed: DidChangeTextDocumentParams) -> Option<PathBuf> {
        use TextDocumentContentChangeEvent::*;
        let uri = &changed.text_document.text_document_identifier.uri;
        let document = self.open.iter_mut().find(|document| document.uri == *uri)?;
        for change in changed.content_changes {
            match change {
                TextDocumentContentChangePartial(part) => {
                    Arc::make_mut(&mut document.text).edit(part.range, &part.text)
                }
                TextDocumentContentChangeWholeDocument(whole) => {
                    document.text = Text::new(&whole.text, self.unit).into()
                }
            }
        }
        document.version = Some(changed.text_document.version);
        Some(document.path.clone())
    }

    pub fn close(&mut self, uri: &Uri) -> Option<PathBuf> {
        let index = self.open.iter().position(|document| document.uri == *uri)?;
        Some(self.open.remove(index).path)
    }
}

pub fn real_path_of(uri: &Uri) -> Option<PathBuf> {
    Some(real_path(&uri.to_file_path().ok().filter(|_| uri.scheme() == "file")?))
}
