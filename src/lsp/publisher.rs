//! Sends each file's diagnostics, which may come from several of the open shows.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use gen_lsp_types::{Diagnostic, PublishDiagnosticsParams, Uri};
use indexmap::IndexSet;

use super::client::Client;
use super::documents::Documents;
use super::locator::Locator;
use crate::ide::{self, Analysis};

/// An editor slows down long before anybody reads so many.
const MOST_IN_A_FILE: usize = 1000;

/// What the check of one document has found.
#[derive(Default)]
pub struct Report {
    /// Which of the server's orders it answers.
    pub revision: u64,
    /// A document that is no show has none.
    pub analysis: Option<Arc<Analysis>>,
    /// Every file that the show reads as text or as a table has an entry.
    diagnostics: BTreeMap<PathBuf, Vec<Diagnostic>>,
}

/// What the editor was last told of each file.
#[derive(Default)]
pub struct Publisher(BTreeMap<PathBuf, PublishDiagnosticsParams>);

impl Report {
    pub fn new(revision: u64, analysis: Option<Arc<Analysis>>, documents: &Documents) -> Report {
        let mut diagnostics = BTreeMap::<PathBuf, Vec<Diagnostic>>::new();
        if let Some(analysis) = &analysis {
            let (sources, locator) = (analysis.sources(), Locator::new(analysis.sources(), documents));
            diagnostics.extend(sources.files().iter().map(|file| (file.real_path.clone(), Vec::new())));
            for finding in ide::findings(analysis) {
                let found = diagnostics.entry(sources[finding.span.file].real_path.clone()).or_default();
                if found.len() < MOST_IN_A_FILE {
                    found.extend(locator.diagnostic(&finding));
                }
            }
        }
        Report { revision, analysis, diagnostics }
    }

    pub fn covers(&self, path: &Path) -> bool {
        self.diagnostics.contains_key(path)
    }
}

impl Publisher {
    /// Each report comes with whether it is of the latest texts. A file is left as it is until all of its are.
    pub fn publish(&mut self, reports: &[(&Report, bool)], documents: &Documents, client: &Client) {
        let covered = reports.iter().flat_map(|(report, _)| report.diagnostics.keys());
        for path in BTreeSet::from_iter(covered.chain(self.0.keys()).cloned()) {
            let own = Vec::from_iter(reports.iter().filter(|(report, _)| report.covers(&path)));
            let (document, last) = (documents.by_path(&path), self.0.get(&path));
            let uri = document.map(|open| open.uri.clone()).or_else(|| Some(last?.uri.clone()));
            let Some(uri) = uri.or_else(|| Uri::from_file_path(&path).ok()) else { continue };
            if own.iter().any(|(_, is_current)| !is_current) {
                continue;
            }
            let all = IndexSet::<_>::from_iter(own.iter().flat_map(|(report, _)| &report.diagnostics[&path]));
            let version = document.and_then(|open| open.version);
            let news =
                PublishDiagnosticsParams { uri, version, diagnostics: all.into_iter().cloned().collect() };
            let is_unheard_of = last.is_none() && document.is_none() && news.diagnostics.is_empty();
            if !is_unheard_of && last != Some(&news) {
                client.notify("textDocument/publishDiagnostics", &news);
                self.0.insert(path.clone(), news);
            }
            if own.is_empty() {
                self.0.remove(&path);
            }
        }
    }
}
