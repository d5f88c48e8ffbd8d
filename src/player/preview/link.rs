//! What a language server and the preview that it has started say to each other, in lines of JSON.
//!
//! Paths are absolute. Offsets count the bytes of a text just as the server sent it, or else of the disk's decoded text.

use std::path::PathBuf;

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum ToPreview {
    /// A file's unsaved text, which takes the place of the disk's.
    Text { path: PathBuf, version: i32, text: String },
    /// The disk's text holds again.
    Closed { path: PathBuf },
    /// Goes to the step that is written at this byte, or nearest to it.
    Go { path: PathBuf, offset: usize },
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum FromPreview {
    /// The author wants to see the step that is written here.
    Show { path: PathBuf, offset: usize },
    /// The author has dragged a box. With no version, the edits are of the disk's text.
    Edit { path: PathBuf, version: Option<i32>, edits: Vec<TextEdit> },
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct TextEdit {
    pub start: usize,
    pub end: usize,
    pub text: String,
}
