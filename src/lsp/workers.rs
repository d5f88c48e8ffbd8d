//! The threads on which requests are answered, so that a slow answer keeps no edit waiting.

use std::sync::mpsc::{self, Sender};
use std::sync::{Arc, Mutex, PoisonError};

use lsp_server::{ErrorCode, Request};

use super::client::{Client, Refusal};
use super::requests::Question;
use crate::system::panics;

/// A scenario is read by recursion, so each thread gets the stack that the commands have.
const STACK_BYTES: usize = 8 << 20;

pub struct Workers(Sender<(Request, Question)>);

impl Workers {
    pub fn start(count: usize, client: &Arc<Client>) -> Workers {
        let (sender, receiver) = mpsc::channel::<(Request, Question)>();
        let receiver = Arc::new(Mutex::new(receiver));
        for _ in 0..count {
            let (receiver, client) = (receiver.clone(), client.clone());
            let next = move || receiver.lock().unwrap_or_else(PoisonError::into_inner).recv().ok();
            spawn(move || {
                for (request, question) in std::iter::from_fn(next).filter(|(it, _)| client.waits_for(&it.id))
                {
                    let answer = panics::catch(|| question.answer(&request.method, request.params));
                    let fault =
                        |report: String| Refusal(ErrorCode::InternalError, panics::as_our_fault(&report));
                    client.respond(request.id, answer.map_err(fault).flatten());
                }
            });
        }
        Workers(sender)
    }

    pub fn answer(&self, request: Request, question: Question) {
        _ = self.0.send((request, question));
    }
}

pub fn spawn(work: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(STACK_BYTES).spawn(work).expect("a thread can be started");
}
