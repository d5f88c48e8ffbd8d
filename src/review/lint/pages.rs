//! What would be missing from the pages of a PDF. Only drawing them tells, so only `check` asks.

use std::sync::atomic::{AtomicUsize, Ordering};

use indexmap::IndexMap;

use crate::base::diagnostic::{Code, Diagnostic, quoted, quoted_name};
use crate::base::terminal::listed_numbers;
use crate::language::scenario::File;
use crate::media::Omission;
use crate::media::pdf::Page;
use crate::show::{Loaded, distinct_files};
use crate::system::parallel::in_parallel;

/// Each page that is given up on may keep a core busy, so after this many no more are tried.
const MOST_SLOW: usize = 2;

/// `on_page` is told of each page that is done.
pub fn examine_pages(loaded: &mut Loaded, on_page: impl Fn() + Sync) {
    let (shows, mut found) = (loaded.shows(), Vec::new());
    let files = distinct_files(&shows);
    let pages: Vec<(&File, &Page)> = files.filter_map(|file| Some((file, file.page.as_ref()?))).collect();
    let slow_pages = AtomicUsize::new(0);
    let verdicts = in_parallel(&pages, |(_, page)| {
        let verdict = (slow_pages.load(Ordering::Relaxed) < MOST_SLOW).then(|| page.examine());
        slow_pages.fetch_add(usize::from(page.is_slow()), Ordering::Relaxed);
        on_page();
        verdict
    });
    // A font that a deck lacks is one warning, and not one for each page.
    let mut numbers: IndexMap<_, Vec<usize>> = IndexMap::new();
    for ((file, page), verdict) in pages.into_iter().zip(verdicts) {
        let number = page.index + 1;
        let omissions = match verdict {
            Some(Ok(omissions)) => omissions,
            Some(Err(error)) => {
                let message = format!("cannot draw {}: {error}", quoted(&file.name()));
                found.push(error.diagnostic_saying(message, file.named_at[0]));
                continue;
            }
            None => {
                let message =
                    "perhaps nothing is lost, but the check stopped after the pages that take too long";
                vec![Omission { message: message.to_owned(), hint: "mend those pages, and check again" }]
            }
        };
        for omission in omissions {
            let warning = (&file.path, file.named_at[0], omission.message, omission.hint);
            numbers.entry(warning).or_default().push(number);
        }
    }
    for ((path, span, message, hint), numbers) in numbers {
        let name = quoted_name(path);
        let message =
            format!("{name} is only partly drawn, on {}: {message}", listed_numbers(numbers, "page"));
        found.push(Diagnostic::new(Code::PartlyDrawn, span, message, hint));
    }
    loaded.add(found);
}
