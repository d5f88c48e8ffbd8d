//! Writes to the editor, from any thread. Each of its requests gets exactly one response.

use std::collections::HashSet;
use std::sync::atomic::{AtomicI32, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};

use gen_lsp_types::{MessageType, ShowMessageParams};
use lsp_server::{ErrorCode, Message, Notification, Request, RequestId, Response};
use serde::Serialize;
use serde_json::Value;

pub struct Refusal(pub ErrorCode, pub String);

#[derive(Default)]
pub struct Client {
    unanswered: Mutex<HashSet<RequestId>>,
    requests_sent: AtomicI32,
}

impl From<serde_json::Error> for Refusal {
    fn from(error: serde_json::Error) -> Refusal {
        Refusal(ErrorCode::InvalidParams, error.to_string())
    }
}

impl Client {
    pub fn has_asked(&self, id: &RequestId) {
        self.unanswered().insert(id.clone());
    }

    pub fn waits_for(&self, id: &RequestId) -> bool {
        self.unanswered().contains(id)
    }

    /// Does nothing if the request has been answered, as it is when the editor cancels it.
    pub fn respond(&self, id: RequestId, outcome: Result<Value, Refusal>) {
        if self.unanswered().remove(&id) {
            send(match outcome {
                Ok(result) => Response { id, response_result: Ok(result) },
                Err(Refusal(code, message)) => Response::new_err(id, code as i32, message),
            });
        }
    }

    pub fn notify(&self, method: &str, parameters: impl Serialize) {
        send(Notification::new(method.to_owned(), parameters));
    }

    pub fn ask(&self, method: &str, parameters: impl Serialize) {
        let id = self.requests_sent.fetch_add(1, Ordering::Relaxed);
        send(Request::new(id.into(), method.to_owned(), parameters));
    }

    pub fn show_error(&self, message: String) {
        self.notify("window/showMessage", ShowMessageParams { kind: MessageType::Error, message });
    }

    fn unanswered(&self) -> MutexGuard<'_, HashSet<RequestId>> {
        self.unanswered.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// If the editor has gone, the end of its input stops the server.
fn send(message: impl Into<Message>) {
    _ = message.into().write(&mut std::io::stdout().lock());
}
