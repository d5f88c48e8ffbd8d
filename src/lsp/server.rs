//! The server's main thread: it keeps the texts, orders their checks, and says when each request can be answered.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::mpsc::{Receiver, Sender};

use gen_lsp_types::{
    DidCloseTextDocumentParams, DidOpenTextDocumentParams, DidSaveTextDocumentParams, ExecuteCommandParams,
    Position, TextDocumentPositionParams, Uri,
};
use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use serde_json::{Value, from_value};

use super::abilities::{Abilities, PREVIEW_COMMAND};
use super::checkers::Checkers;
use super::client::{Client, Refusal};
use super::documents::{Document, Documents, real_path_of};
use super::event::Event;
use super::previewing::{self, Previewing};
use super::publisher::{Publisher, Report};
use super::requests::{self, COMPLETION, HOVER, Question};
use super::workers::Workers;
use crate::base::diagnostic::quoted_name;
use crate::base::terminal::warn;
use crate::language::world::has_markdown_name;

struct Server {
    abilities: Abilities,
    client: Arc<Client>,
    events: Sender<Event>,
    documents: Documents,
    checkers: Checkers,
    publisher: Publisher,
    workers: Workers,
    /// Completion has a thread to itself, so that it never waits behind the hints of a large show.
    completer: Workers,
    /// The requests that wait for the check of the document at a path.
    waiting: Vec<(PathBuf, Request)>,
    preview: Option<Previewing>,
    /// The last place that the editor has asked about, for a preview that names none.
    last_place: Option<(PathBuf, usize)>,
    is_told_of_the_cursor: bool,
    is_shut_down: bool,
}

/// Tells whether the editor asked for a shutdown before it left.
pub fn run(events: &Receiver<Event>, sender: Sender<Event>) -> bool {
    let (client, mut server) = (Arc::new(Client::default()), None::<Server>);
    for event in events {
        if let Event::Message(Message::Request(request)) = &event {
            client.has_asked(&request.id);
        }
        match (event, &mut server) {
            (Event::EditorGone, _) => break,
            (Event::Message(Message::Notification(Notification { method, .. })), _) if method == "exit" => {
                break;
            }
            (event, Some(server)) => server.handle(event),
            (Event::Message(Message::Request(request)), None) if request.method == "initialize" => {
                let abilities = Abilities::of(&request.params);
                client.respond(request.id, Ok(abilities.greeting()));
                server = Some(Server::new(abilities, client.clone(), sender.clone()));
            }
            (Event::Message(Message::Request(request)), None) => {
                let refusal =
                    Refusal(ErrorCode::ServerNotInitialized, "`initialize` must come first".to_owned());
                client.respond(request.id, Err(refusal));
            }
            (_, None) => {}
        }
    }
    server.is_some_and(|server| server.is_shut_down)
}

impl Server {
    fn new(abilities: Abilities, client: Arc<Client>, events: Sender<Event>) -> Server {
        Server {
            abilities,
            workers: Workers::start(3, &client),
            completer: Workers::start(1, &client),
            client,
            checkers: Checkers::new(events.clone()),
            events,
            documents: Documents::new(abilities.unit),
            publisher: Publisher::default(),
            waiting: Vec::new(),
            preview: None,
            last_place: None,
            is_told_of_the_cursor: false,
            is_shut_down: false,
        }
    }

    fn handle(&mut self, event: Event) {
        match event {
            Event::Message(Message::Request(request)) => self.take_request(request),
            Event::Message(Message::Notification(Notification { method, params })) => {
                if let Err(error) = self.take_notification(&method, params) {
                    warn(&format!("{method} is passed over: {error}"));
                }
            }
            Event::Message(Message::Response(Response { response_result: Ok(result), .. }))
                if result["applied"] == false =>
            {
                let reason = result["failureReason"].as_str().unwrap_or("it gave no reason");
                self.client.show_error(format!("The editor did not move the box: {reason}"));
            }
            Event::Checked(path, report) => self.take_report(&path, report),
            Event::Preview(message) => {
                previewing::pass_on(message, &self.documents, self.abilities, &self.client)
            }
            Event::Message(Message::Response(_)) | Event::EditorGone => {}
        }
    }

    fn take_request(&mut self, request: Request) {
        let Request { id, method, params } = &request;
        let outcome = match &**method {
            _ if self.is_shut_down => {
                Err(Refusal(ErrorCode::InvalidRequest, "the server is shut down".to_owned()))
            }
            "initialize" => {
                Err(Refusal(ErrorCode::InvalidRequest, "the server is initialised already".to_owned()))
            }
            "shutdown" => {
                (self.is_shut_down, self.preview) = (true, None);
                Ok(Value::Null)
            }
            "workspace/executeCommand" => self.execute(params.clone()).map(|()| Value::Null),
            _ if requests::is_about_a_document(method) => {
                match from_value::<Uri>(params["textDocument"]["uri"].clone())
                    .map(|uri| self.documents.by_uri(&uri))
                {
                    Ok(Some(document)) => return self.queue(document.path.clone(), request),
                    Ok(None) => Ok(Value::Null),
                    Err(error) => Err(error.into()),
                }
            }
            _ => Err(Refusal(ErrorCode::MethodNotFound, format!("there is no method {method}"))),
        };
        self.client.respond(id.clone(), outcome);
    }

    fn take_notification(&mut self, method: &str, params: Value) -> serde_json::Result<()> {
        let (path, is_saved) = match method {
            "textDocument/didOpen" => {
                (self.documents.open(from_value::<DidOpenTextDocumentParams>(params)?.text_document), true)
            }
            "textDocument/didChange" => (self.documents.change(from_value(params)?), false),
            "textDocument/didClose" => (
                self.documents.close(&from_value::<DidCloseTextDocumentParams>(params)?.text_document.uri),
                false,
            ),
            "textDocument/didSave" => {
                let uri = from_value::<DidSaveTextDocumentParams>(params)?.text_document.uri;
                if let Some(path) = self.documents.by_uri(&uri).map(|document| document.path.clone()) {
                    self.checkers.follow(&path, &self.documents, true);
                }
                return Ok(());
            }
            "$/cancelRequest" => {
                let refusal = Refusal(ErrorCode::RequestCanceled, "the request was cancelled".to_owned());
                self.client.respond(from_value(params["id"].clone())?, Err(refusal));
                return Ok(());
            }
            "mpn/cursor" => {
                self.is_told_of_the_cursor = true;
                self.note_the_place(&from_value(params)?, true);
                return Ok(());
            }
            _ => return Ok(()),
        };
        if let Some(path) = path {
            self.follow_the_text(&path, is_saved);
        }
        Ok(())
    }

    /// The text at `path` has been opened, changed or closed.
    fn follow_the_text(&mut self, path: &Path, is_saved: bool) {
        for (_, request) in self.waiting.extract_if(.., |(about, _)| about == path) {
            let refusal = Refusal(ErrorCode::ContentModified, "the text has changed meanwhile".to_owned());
            self.client.respond(request.id, Err(refusal));
        }
        self.checkers.follow(path, &self.documents, is_saved);
        self.preview.iter().for_each(|preview| preview.send_text(&self.documents, path));
        self.publish_and_answer();
    }

    fn take_report(&mut self, path: &Path, report: Report) {
        // After a proof or a change on the disk, the editor has no reason of its own to ask for new hints.
        let is_unasked = self.checkers.take(path, report);
        self.publish_and_answer();
        if is_unasked && self.abilities.refreshes_hints {
            self.client.ask("workspace/inlayHint/refresh", ());
        }
    }

    fn queue(&mut self, path: PathBuf, request: Request) {
        if let Ok(place) = from_value(request.params.clone()) {
            // Neovim and Helix do not tell of a moved cursor, so the preview goes to each hover.
            self.note_the_place(&place, request.method == HOVER && !self.is_told_of_the_cursor);
        }
        self.waiting.push((path, request));
        self.answer_what_is_ready();
    }

    fn publish_and_answer(&mut self) {
        self.publisher.publish(&self.checkers.reports(), &self.documents, &self.client);
        self.answer_what_is_ready();
    }

    fn answer_what_is_ready(&mut self) {
        for (path, request) in std::mem::take(&mut self.waiting) {
            let (Some((_, checker)), Some(document)) =
                (self.checkers.show_of(&path), self.documents.by_path(&path))
            else {
                continue;
            };
            if checker.is_current() || request.method == COMPLETION {
                let (documents, analysis) = (self.documents.clone(), checker.report.analysis.clone());
                let question =
                    Question { abilities: self.abilities, documents, document: document.clone(), analysis };
                let workers = if request.method == COMPLETION { &self.completer } else { &self.workers };
                workers.answer(request, question);
            } else if self.client.waits_for(&request.id) {
                self.waiting.push((path, request));
            }
        }
    }

    fn note_the_place(&mut self, place: &TextDocumentPositionParams, moves_the_preview: bool) {
        let Some(Document { path, text, .. }) = self.documents.by_uri(&place.text_document.uri) else {
            return;
        };
        let offset = text.byte(place.position);
        self.preview.iter().filter(|_| moves_the_preview).for_each(|preview| preview.go(path, offset));
        self.last_place = Some((path.clone(), offset));
    }

    /// The arguments of the one command are a file's URI and a position. Without them, it takes the last known place.
    fn execute(&mut self, params: Value) -> Result<(), Refusal> {
        let ExecuteCommandParams { command, arguments, .. } = from_value(params)?;
        let refusal = |reason: String| Refusal(ErrorCode::InvalidParams, reason);
        if command != PREVIEW_COMMAND {
            return Err(refusal(format!("there is no command {command}")));
        }
        let mut arguments = arguments.into_iter().flatten();
        let place = match arguments.next().map(from_value::<Uri>).transpose()? {
            Some(uri) => {
                let position: Position = arguments.next().map(from_value).transpose()?.unwrap_or_default();
                let closed = || self.documents.open_or_on_the_disk(&real_path_of(&uri)?);
                let document = self.documents.by_uri(&uri).cloned().or_else(closed);
                document.map(|document| (document.path, document.text.byte(position)))
            }
            None => self.last_place.clone().or_else(|| Some((self.documents.all().last()?.path.clone(), 0))),
        };
        let (path, offset) = place.ok_or_else(|| refusal("there is no file to preview".to_owned()))?;
        let checked = self.checkers.show_of(&path);
        // Any Markdown can be played, though not all of it is taken for a deck.
        if checked.is_some_and(|(_, it)| it.is_current() && it.report.analysis.is_none())
            && !has_markdown_name(&path)
        {
            return Err(refusal(format!("{} is no scenario: it has no `play`", quoted_name(&path))));
        }
        let show = checked.map_or(&path, |(show, _)| show).clone();
        let preview = match self.preview.take().filter(|open| open.show == show && open.is_open()) {
            Some(preview) => preview,
            None => Previewing::start(&show, &self.documents, self.events.clone(), self.client.clone())
                .map_err(|error| {
                    Refusal(ErrorCode::RequestFailed, format!("the preview cannot start: {error}"))
                })?,
        };
        self.preview.insert(preview).go(&path, offset);
        Ok(())
    }
}
