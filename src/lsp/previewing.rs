//! The preview, which runs as a child, since a window needs the main thread of a process.

use std::io::{self, BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::Arc;
use std::sync::mpsc::{self, Sender};
use std::thread::JoinHandle;

use gen_lsp_types::{ApplyWorkspaceEditParams, ShowDocumentParams};

use super::abilities::Abilities;
use super::client::Client;
use super::documents::{Document, Documents};
use super::event::Event;
use super::locator::{text_edit, workspace_edit};
use crate::player::preview::link::{FromPreview, ToPreview};

/// The window closes when this is dropped, since its input then ends.
pub struct Previewing {
    pub show: PathBuf,
    messages: Sender<ToPreview>,
    /// The thread ends when the child has.
    minder: JoinHandle<()>,
}

impl Previewing {
    pub fn start(
        show: &Path,
        documents: &Documents,
        events: Sender<Event>,
        client: Arc<Client>,
    ) -> io::Result<Previewing> {
        let mut command = Command::new(std::env::current_exe()?);
        command.args(["preview", "--editor"]).arg(show);
        let mut child =
            command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn()?;
        let pipes = (child.stdin.take(), child.stdout.take(), child.stderr.take());
        let (Some(mut input), Some(output), Some(errors)) = pipes else {
            unreachable!("all three are piped")
        };
        let (messages, queue) = mpsc::channel::<ToPreview>();
        std::thread::spawn(move || {
            queue.iter().try_for_each(|message| {
                input.write_all(format!("{}\n", serde_json::json!(message)).as_bytes())
            })
        });
        std::thread::spawn(move || {
            let messages = BufReader::new(output)
                .lines()
                .map_while(Result::ok)
                .flat_map(|line| serde_json::from_str(&line));
            messages.map(Event::Preview).try_for_each(|event| events.send(event).ok())
        });
        let minder = std::thread::spawn(move || {
            let lines = BufReader::new(errors).lines().map_while(Result::ok);
            let last_error = lines.filter_map(|line| Some(line.strip_prefix("error: ")?.to_owned())).last();
            if let Some(status) = child.wait().ok().filter(|status| !status.success()) {
                client.show_error(format!(
                    "The preview has ended: {}",
                    last_error.unwrap_or(status.to_string())
                ));
            }
        });
        let preview = Previewing { show: show.to_owned(), messages, minder };
        documents.all().iter().for_each(|document| preview.send_text(documents, &document.path));
        Ok(preview)
    }

    pub fn is_open(&self) -> bool {
        !self.minder.is_finished()
    }

    /// Sends the text at `path` as it now is, or says that it is no longer open.
    pub fn send_text(&self, documents: &Documents, path: &Path) {
        let path = path.to_owned();
        _ = self.messages.send(match documents.by_path(&path) {
            Some(Document { version, text, .. }) => {
                ToPreview::Text { path, version: version.unwrap_or_default(), text: text.content.clone() }
            }
            None => ToPreview::Closed { path },
        });
    }

    pub fn go(&self, path: &Path, offset: usize) {
        _ = self.messages.send(ToPreview::Go { path: path.to_owned(), offset });
    }
}

/// Passes a Ctrl+click or a drag on to the editor.
pub fn pass_on(message: FromPreview, documents: &Documents, abilities: Abilities, client: &Client) {
    match message {
        FromPreview::Show { path, offset } => {
            let Some(Document { uri, text, .. }) = documents.open_or_on_the_disk(&path) else { return };
            let selection = Some(text.range(offset..offset));
            client.ask(
                "window/showDocument",
                ShowDocumentParams { uri, external: None, take_focus: Some(true), selection },
            );
        }
        FromPreview::Edit { path, version, edits } => {
            let Some(document) = documents.open_or_on_the_disk(&path) else { return };
            if document.version != version {
                return client
                    .show_error("The text changed during the drag, so nothing was moved.".to_owned());
            }
            let edits =
                edits.iter().map(|edit| text_edit(&document, edit.start..edit.end, &edit.text)).collect();
            let edit = workspace_edit(vec![(document, edits)], &[], abilities.takes_versioned_edits);
            let label = Some("Move a box".to_owned());
            client.ask("workspace/applyEdit", ApplyWorkspaceEditParams { label, edit, metadata: None });
        }
    }
}
