//! Each request about a document, put to `ide` and answered in the protocol's types.

use std::sync::Arc;

use gen_lsp_types::{
    CodeAction, CodeActionKind, CodeActionParams, CodeLens, Command, CompletionItem, CompletionItemKind,
    CompletionItemTextEdit, Contents, DocumentSymbol, Documentation, Hover, InlayHint, InlayHintParams,
    Label, Location, MarkupContent, MarkupKind, Position, Range, ReferenceParams, RenameParams, SymbolKind,
    TextDocumentPositionParams, Uri, WorkspaceEdit,
};
use lsp_server::ErrorCode;
use serde_json::{Value, from_value, json};

use super::abilities::{Abilities, PREVIEW_COMMAND};
use super::client::Refusal;
use super::documents::{Document, Documents};
use super::locator::{Locator, text_edit, workspace_edit};
use crate::base::diagnostic::{SourceId, Span};
use crate::ide::{self, Analysis, Definition, Proposal, ProposalKind};

pub const COMPLETION: &str = "textDocument/completion";
pub const HOVER: &str = "textDocument/hover";
/// The requests that need the check of the latest text, each with its answer.
const OF_A_SHOW: &[(&str, Answering)] = &[
    (HOVER, |show, asked| Ok(json!(show.hover(from_value(asked)?)))),
    ("textDocument/inlayHint", |show, asked| Ok(json!(show.hints(from_value(asked)?)))),
    ("textDocument/definition", |show, asked| Ok(json!(show.definitions(from_value(asked)?)))),
    ("textDocument/references", |show, asked| Ok(json!(show.references(from_value(asked)?)))),
    ("textDocument/prepareRename", |show, asked| Ok(json!(show.nameable(from_value(asked)?)))),
    ("textDocument/rename", |show, asked| Ok(json!(show.rename(from_value(asked)?)?))),
    ("textDocument/codeAction", |show, asked| Ok(json!(show.actions(from_value(asked)?)))),
    ("textDocument/codeLens", |show, _| Ok(json!(show.lenses()))),
    ("textDocument/documentSymbol", |show, _| Ok(show.symbols())),
];

type Answering = fn(&InAShow, Value) -> Result<Value, Refusal>;

/// All that an answer about one document rests on.
pub struct Question {
    pub abilities: Abilities,
    pub documents: Documents,
    pub document: Document,
    pub analysis: Option<Arc<Analysis>>,
}

/// A question about a document that is a part of a show.
struct InAShow<'a> {
    abilities: Abilities,
    document: &'a Document,
    analysis: &'a Analysis,
    file: SourceId,
    locator: Locator<'a>,
}

pub fn is_about_a_document(method: &str) -> bool {
    method == COMPLETION || OF_A_SHOW.iter().any(|&(known, _)| known == method)
}

impl Question {
    pub fn answer(&self, method: &str, asked: Value) -> Result<Value, Refusal> {
        if method == COMPLETION {
            return Ok(json!(self.completions(from_value(asked)?)));
        }
        let (_, answer) =
            OF_A_SHOW.iter().find(|&&(known, _)| known == method).expect("it is about a document");
        let Question { abilities, documents, document, analysis } = self;
        let Some((analysis, file)) =
            analysis.as_deref().and_then(|it| Some((it, it.file_at(&document.path)?)))
        else {
            return Ok(Value::Null);
        };
        let locator = Locator::new(analysis.sources(), documents);
        answer(&InAShow { abilities: *abilities, document, analysis, file, locator }, asked)
    }

    fn completions(&self, asked: TextDocumentPositionParams) -> Vec<CompletionItem> {
        let at = self.document.text.byte(asked.position);
        let item =
            |(index, Proposal { label, kind, description, bytes, text }): (usize, Proposal)| CompletionItem {
                label,
                kind: Some(match kind {
                    ProposalKind::Key => CompletionItemKind::Property,
                    ProposalKind::Value => CompletionItemKind::Value,
                    ProposalKind::Id => CompletionItemKind::Reference,
                    ProposalKind::Setting => CompletionItemKind::Variable,
                    ProposalKind::Column => CompletionItemKind::Field,
                    ProposalKind::File => CompletionItemKind::File,
                    ProposalKind::Folder => CompletionItemKind::Folder,
                }),
                documentation: description
                    .map(|words| Documentation::MarkupContent(markup(self.abilities, words.into()))),
                sort_text: Some(format!("{index:05}")),
                filter_text: Some(as_typed(&text, &self.document.text.content[bytes.start..at])),
                text_edit: Some(CompletionItemTextEdit::TextEdit(text_edit(&self.document, bytes, &text))),
                ..CompletionItem::default()
            };
        let proposals = ide::proposals(&self.document.as_a_file(), at, self.analysis.as_deref());
        proposals.into_iter().enumerate().map(item).collect()
    }
}

impl InAShow<'_> {
    fn hover(&self, asked: TextDocumentPositionParams) -> Option<Hover> {
        let hover = ide::hover(self.analysis, self.at(asked.position))?;
        let contents = Contents::MarkupContent(markup(self.abilities, hover.paragraphs.join("\n\n")));
        Some(Hover { contents, range: Some(self.range(hover.span)) })
    }

    fn hints(&self, asked: InlayHintParams) -> Vec<InlayHint> {
        let wanted = self.span(asked.range);
        let hints = ide::hints(self.analysis, self.file).into_iter().filter(|hint| wanted.touches(hint.at));
        let hints = hints.map(|hint| InlayHint {
            position: self.range(hint.at).start,
            label: Label::String(hint.label),
            padding_left: Some(true),
            padding_right: Some(true),
            kind: None,
            text_edits: None,
            tooltip: None,
            data: None,
        });
        hints.collect()
    }

    fn definitions(&self, asked: TextDocumentPositionParams) -> Vec<Location> {
        let locate = |definition| match definition {
            Definition::Text(span) => self.locator.location(span),
            Definition::Medium(_) if self.abilities.opens_only_text => None,
            Definition::TextFile(path) | Definition::Medium(path) => {
                Some(Location { uri: Uri::from_file_path(path).ok()?, range: Range::default() })
            }
        };
        ide::definitions(self.analysis, self.at(asked.position)).into_iter().filter_map(locate).collect()
    }

    fn references(&self, asked: ReferenceParams) -> Vec<Location> {
        let at = self.at(asked.text_document_position_params.position);
        let spans = ide::references(self.analysis, at, asked.context.include_declaration);
        spans.into_iter().filter_map(|span| self.locator.location(span)).collect()
    }

    fn nameable(&self, asked: TextDocumentPositionParams) -> Option<Range> {
        Some(self.range(ide::nameable_at(self.analysis, self.at(asked.position))?))
    }

    fn rename(&self, asked: RenameParams) -> Result<WorkspaceEdit, Refusal> {
        let refusal = |reason: String| Refusal(ErrorCode::RequestFailed, reason);
        let at = self.at(asked.text_document_position_params.position);
        let renaming = ide::rename(self.analysis, at, &asked.new_name).map_err(refusal)?;
        if !renaming.moves.is_empty() && !self.abilities.renames_files {
            return Err(refusal("this editor cannot rename files for a language server".to_owned()));
        }
        Ok(workspace_edit(
            self.locator.edits(&renaming.edits),
            &renaming.moves,
            self.abilities.takes_versioned_edits,
        ))
    }

    fn actions(&self, asked: CodeActionParams) -> Vec<CodeAction> {
        let is_wanted = |kind| asked.context.only.as_ref().is_none_or(|only| only.contains(&kind));
        let mut actions = Vec::new();
        if is_wanted(CodeActionKind::QuickFix) {
            for fix in ide::fixes(self.analysis, self.span(asked.range)) {
                let edits = self.locator.edits(&[fix.edit]);
                actions.push(CodeAction {
                    title: fix.title,
                    kind: Some(CodeActionKind::QuickFix),
                    diagnostics: Some(Vec::from_iter(self.locator.diagnostic(&fix.finding))),
                    is_preferred: Some(true),
                    edit: Some(workspace_edit(edits, &[], self.abilities.takes_versioned_edits)),
                    ..CodeAction::default()
                });
            }
        }
        // VS Code lights no bulb for an action of this kind, which is there on every line.
        if is_wanted(CodeActionKind::Source) {
            let command = self.preview("Preview from here", asked.range.start);
            actions.push(CodeAction {
                title: command.title.clone(),
                kind: Some(CodeActionKind::Source),
                command: Some(command),
                ..CodeAction::default()
            });
        }
        actions
    }

    fn lenses(&self) -> Vec<CodeLens> {
        let openings =
            ide::scenes(self.analysis, self.file).into_iter().map(|scene| self.range(scene.opening));
        openings
            .map(|range| CodeLens { range, command: Some(self.preview("Preview", range.start)), data: None })
            .collect()
    }

    fn symbols(&self) -> Value {
        let symbol = |scene: ide::Scene| {
            let (kind, range) = (SymbolKind::Event, self.range(scene.extent));
            if !self.abilities.nests_symbols {
                return json!({"name": scene.title, "kind": kind, "location": {"uri": self.document.uri, "range": range}});
            }
            let (name, detail, selection_range) = (scene.title, scene.times, self.range(scene.opening));
            json!(DocumentSymbol::new(name, detail, kind, None, None, range, selection_range, None))
        };
        ide::scenes(self.analysis, self.file).into_iter().map(symbol).collect()
    }

    fn preview(&self, title: &str, position: Position) -> Command {
        let arguments = Some(vec![json!(self.document.uri), json!(position)]);
        Command { title: title.to_owned(), command: PREVIEW_COMMAND.to_owned(), arguments, tooltip: None }
    }

    fn at(&self, position: Position) -> Span {
        self.span(Range { start: position, end: position })
    }

    /// A text that is too large, or is no text, has a source that holds less than the document.
    fn span(&self, range: Range) -> Span {
        let (bytes, text) = (self.document.text.bytes(range), &self.analysis.sources()[self.file].text);
        Span::new(self.file, text.floor_char_boundary(bytes.start)..text.floor_char_boundary(bytes.end))
    }

    fn range(&self, span: Span) -> Range {
        self.document.text.range(span.bytes())
    }
}

fn markup(abilities: Abilities, value: String) -> MarkupContent {
    MarkupContent {
        kind: if abilities.reads_markdown { MarkupKind::Markdown } else { MarkupKind::PlainText },
        value,
    }
}

/// The words against which an editor is to match what is `typed`: with no opening quote, and in the typed letter case.
fn as_typed(proposed: &str, typed: &str) -> String {
    let proposed = proposed.trim_start_matches(['\'', '"', '-', ' ']);
    match proposed.split_at_checked(typed.len()) {
        Some((start, rest)) if start.to_lowercase() == typed.to_lowercase() => format!("{typed}{rest}"),
        _ => proposed.to_owned(),
    }
}
