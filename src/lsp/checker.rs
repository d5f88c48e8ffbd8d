//! Checks one open document on a thread of its own, and proves it on another, so that neither a large show nor a slow
//! proof holds up anything else. Of the orders that come while it works, it takes only the last.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, Sender};
use std::time::Duration;

use super::documents::{Document, Documents};
use super::event::Event;
use super::publisher::Report;
use super::workers;
use crate::base::terminal::warn;
use crate::ide::{self, Analysis, OpenFile};
use crate::system::panics;

/// How often it looks for changes to the files that are not open. Few editors tell a server of those.
const BETWEEN_LOOKS: Duration = Duration::from_secs(1);

pub struct Checker {
    orders: Sender<Order>,
    last_revision: u64,
    /// The last that has come. It may be of earlier texts.
    pub report: Report,
}

enum Order {
    Check {
        documents: Documents,
        revision: u64,
        is_saved: bool,
    },
    /// The full check has ended.
    Proved(Option<Box<Analysis>>),
    Stop,
}

struct Checking {
    path: PathBuf,
    documents: Documents,
    revision: u64,
    /// A document that has once been a show stays one, whatever is typed.
    analysis: Option<Arc<Analysis>>,
    /// Nothing has been typed since the last save.
    is_saved: bool,
    wants_a_proof: bool,
    is_proving: bool,
    to_itself: Sender<Order>,
}

impl Checker {
    pub fn start(path: PathBuf, documents: &Documents, events: Sender<Event>) -> Checker {
        let (orders, received) = mpsc::channel();
        let checking = Checking {
            path,
            documents: documents.clone(),
            revision: 0,
            analysis: None,
            is_saved: false,
            wants_a_proof: false,
            is_proving: false,
            to_itself: orders.clone(),
        };
        workers::spawn(move || checking.run(&received, &events));
        Checker { orders, last_revision: 0, report: Report::default() }
    }

    /// Each `revision` is higher than those before it.
    pub fn check(&mut self, documents: &Documents, revision: u64, is_saved: bool) {
        self.last_revision = revision;
        _ = self.orders.send(Order::Check { documents: documents.clone(), revision, is_saved });
    }

    pub fn is_current(&self) -> bool {
        self.report.revision == self.last_revision
    }
}

impl Drop for Checker {
    fn drop(&mut self) {
        _ = self.orders.send(Order::Stop);
    }
}

impl Checking {
    fn run(mut self, orders: &Receiver<Order>, events: &Sender<Event>) {
        loop {
            let first = orders.recv_timeout(BETWEEN_LOOKS).ok();
            if first.is_none() && !self.is_outdated() {
                continue;
            }
            for order in first.into_iter().chain(orders.try_iter()) {
                match order {
                    Order::Check { documents, revision, is_saved } => {
                        (self.documents, self.revision, self.is_saved) = (documents, revision, is_saved);
                        self.wants_a_proof |= is_saved;
                    }
                    Order::Proved(analysis) => {
                        self.is_proving = false;
                        self.analysis = analysis.map(Arc::from).or(self.analysis.take());
                    }
                    Order::Stop => return,
                }
            }
            self.wants_a_proof |= self.is_saved && self.is_outdated();
            let report = surviving(|| self.check())
                .unwrap_or_else(|| Report::new(self.revision, None, &self.documents));
            _ = events.send(Event::Checked(self.path.clone(), report));
            self.start_a_proof();
        }
    }

    fn is_outdated(&self) -> bool {
        self.analysis.as_deref().is_some_and(Analysis::is_outdated)
    }

    fn check(&mut self) -> Report {
        let is_a_show = |document: &Document| ide::is_a_show(&self.path, &document.text.content);
        if self.analysis.is_some() || self.documents.by_path(&self.path).is_some_and(is_a_show) {
            self.analysis =
                Some(Analysis::quick(&self.path, &self.open_files(), self.analysis.as_deref()).into());
        }
        Report::new(self.revision, self.analysis.clone(), &self.documents)
    }

    fn start_a_proof(&mut self) {
        if self.is_proving || !std::mem::take(&mut self.wants_a_proof) {
            return;
        }
        let Some(earlier) = self.analysis.clone() else { return };
        let (path, open, orders) = (self.path.clone(), self.open_files(), self.to_itself.clone());
        self.is_proving = true;
        workers::spawn(move || {
            _ = orders.send(Order::Proved(surviving(|| Analysis::full(&path, &open, &earlier).into())));
        });
    }

    fn open_files(&self) -> Vec<OpenFile> {
        self.documents.all().iter().map(Document::as_a_file).collect()
    }
}

fn surviving<T>(work: impl FnOnce() -> T) -> Option<T> {
    panics::catch(work).inspect_err(|report| warn(&panics::as_our_fault(report))).ok()
}
