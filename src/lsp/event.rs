//! All that reaches the server's main thread.

use std::path::PathBuf;

use lsp_server::Message;

use super::publisher::Report;
use crate::player::preview::link::FromPreview;

pub enum Event {
    Message(Message),
    EditorGone,
    /// The checker of the document at this path has finished.
    Checked(PathBuf, Report),
    Preview(FromPreview),
}
