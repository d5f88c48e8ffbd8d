//! The language server: a shell that turns the protocol's messages into questions for `ide`, and its answers back.
//!
//! One thread takes the messages in order and keeps the open texts, and it never reads a scenario. Each text has a
//! `checker` with a thread of its own, and requests are answered on a few `workers`.

mod abilities;
mod checker;
mod checkers;
mod client;
mod documents;
mod event;
mod locator;
mod previewing;
mod publisher;
mod reading;
mod requests;
mod server;
mod text;
mod workers;

use std::io;
use std::sync::mpsc;

use self::event::Event;

/// Serves the editor on standard input and output. It tells whether the editor asked it to shut down before it left.
pub fn serve() -> bool {
    let (sender, events) = mpsc::channel();
    let from_the_editor = sender.clone();
    std::thread::spawn(move || {
        let mut input = io::stdin().lock();
        while let Some(message) = reading::next_message(&mut input) {
            _ = from_the_editor.send(Event::Message(message));
        }
        _ = from_the_editor.send(Event::EditorGone);
    });
    server::run(&events, sender)
}
