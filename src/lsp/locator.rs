//! Spans of an analysis as the protocol's locations, diagnostics and edits.

use std::cell::RefCell;
use std::collections::{BTreeMap, HashMap};
use std::path::PathBuf;

use gen_lsp_types::{
    self as lsp, DiagnosticRelatedInformation, DiagnosticSeverity, DocumentChange, Location,
    OptionalVersionedTextDocumentIdentifier, RenameFile, TextDocumentEdit, TextDocumentIdentifier, TextEdit,
    Uri, WorkspaceEdit,
};

use super::documents::{Document, Documents};
use crate::base::diagnostic::{Edit, SourceId, Sources, Span};
use crate::base::file_names::extension;
use crate::ide::{self, Finding};

pub struct Locator<'a> {
    sources: &'a Sources,
    documents: &'a Documents,
    known: RefCell<HashMap<SourceId, Option<Document>>>,
}

impl<'a> Locator<'a> {
    /// The `documents` are those from which the `sources` were read.
    pub fn new(sources: &'a Sources, documents: &'a Documents) -> Locator<'a> {
        Locator { sources, documents, known: RefCell::default() }
    }

    pub fn document(&self, file: SourceId) -> Option<Document> {
        let source = &self.sources[file];
        // A table's source has tabs between its cells, so positions in a file of text need that file's own.
        let find =
            || match source.is_a_table() && ["csv", "tsv", "txt"].contains(&&*extension(&source.real_path)) {
                true => self.documents.open_or_on_the_disk(&source.real_path),
                false => self.documents.open_or(&source.real_path, || source.text.clone()),
            };
        self.known.borrow_mut().entry(file).or_insert_with(find).clone()
    }

    pub fn location(&self, span: Span) -> Option<Location> {
        let Document { uri, text, .. } = self.document(span.file)?;
        let bytes = match self.sources[span.file].is_a_table() {
            true => ide::cell_in_its_file(self.sources, span, &text.content),
            false => span.bytes(),
        };
        Some(Location { uri, range: text.range(bytes) })
    }

    pub fn diagnostic(&self, finding: &Finding) -> Option<lsp::Diagnostic> {
        let related = finding.related.iter().filter_map(|&(span, message)| {
            Some(DiagnosticRelatedInformation { location: self.location(span)?, message: message.to_owned() })
        });
        let is_error = finding.diagnostic.is_error();
        Some(lsp::Diagnostic {
            range: self.location(finding.span)?.range,
            severity: Some(if is_error { DiagnosticSeverity::Error } else { DiagnosticSeverity::Warning }),
            code: Some(lsp::Code::String(finding.diagnostic.code.name().to_owned())),
            source: Some("mpn".to_owned()),
            message: lsp::Message::String(finding.words.clone()),
            related_information: Some(Vec::from_iter(related)).filter(|related| !related.is_empty()),
            ..lsp::Diagnostic::default()
        })
    }

    /// The edits of each file, with its document.
    pub fn edits(&self, edits: &[Edit]) -> Vec<(Document, Vec<TextEdit>)> {
        let mut by_file = BTreeMap::<SourceId, Vec<&Edit>>::new();
        edits.iter().for_each(|edit| by_file.entry(edit.span.file).or_default().push(edit));
        let convert = |(file, edits): (SourceId, Vec<&Edit>)| {
            let document = self.document(file)?;
            let edits =
                edits.iter().map(|edit| text_edit(&document, edit.span.bytes(), &edit.text)).collect();
            Some((document, edits))
        };
        by_file.into_iter().filter_map(convert).collect()
    }
}

pub fn text_edit(document: &Document, bytes: std::ops::Range<usize>, text: &str) -> TextEdit {
    TextEdit { range: document.text.range(bytes), new_text: document.text.with_its_line_ends(text) }
}

/// With versions, the editor refuses an edit of a text that has changed meanwhile. Only that form can move files.
pub fn workspace_edit(
    edits: Vec<(Document, Vec<TextEdit>)>,
    moves: &[(PathBuf, PathBuf)],
    with_versions: bool,
) -> WorkspaceEdit {
    if !with_versions && moves.is_empty() {
        let changes = edits.into_iter().map(|(document, edits)| (document.uri, edits)).collect();
        return WorkspaceEdit { changes: Some(changes), ..WorkspaceEdit::default() };
    }
    let edits = edits.into_iter().map(|(Document { uri, version, .. }, edits)| {
        let text_document_identifier = TextDocumentIdentifier { uri };
        DocumentChange::TextDocumentEdit(TextDocumentEdit {
            text_document: OptionalVersionedTextDocumentIdentifier { version, text_document_identifier },
            edits: edits.into_iter().map(lsp::Edit::TextEdit).collect(),
        })
    });
    let moves = moves.iter().filter_map(|(old, new)| {
        let (old_uri, new_uri) = (Uri::from_file_path(old).ok()?, Uri::from_file_path(new).ok()?);
        Some(DocumentChange::RenameFile(RenameFile { old_uri, new_uri, options: None, annotation_id: None }))
    });
    // The files move first, so that the check of the new text finds them.
    WorkspaceEdit { document_changes: Some(moves.chain(edits).collect()), ..WorkspaceEdit::default() }
}
