//! Tells a library's panic over a damaged file, which is expected, from a fault of our own.

use std::cell::{Cell, RefCell};
use std::panic::{AssertUnwindSafe, catch_unwind};

use crate::base::terminal::warn;

thread_local! {
    static IS_CONTAINED: Cell<bool> = const { Cell::new(false) };
    /// What the hook would have said of the panic that is being contained.
    static REPORT: RefCell<Option<String>> = const { RefCell::new(None) };
}

/// Gives nothing if `work` panics. The caller reports that in its own words.
pub fn contain<T>(work: impl FnOnce() -> T) -> Option<T> {
    catch(work).ok()
}

/// Like [`contain`], but gives the panic's words.
pub fn catch<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    let outer = IS_CONTAINED.replace(true);
    let outcome = catch_unwind(AssertUnwindSafe(work));
    IS_CONTAINED.set(outer);
    outcome.map_err(|payload| {
        let own_words = || payload.downcast_ref::<String>().cloned();
        REPORT.take().or_else(own_words).unwrap_or_else(|| "panicked".to_owned())
    })
}

/// What the user is told of a panic in our own code.
pub fn as_our_fault(report: &str) -> String {
    format!("this is a fault in mpn, which {report}")
}

/// Has each panic that nothing contains reported as it happens, on any thread. Only a program may ask for this.
pub fn report_from_now_on() {
    std::panic::set_hook(Box::new(|panic| {
        let report = panic.to_string().replace('\n', " ");
        if IS_CONTAINED.get() {
            REPORT.set(Some(report));
        } else {
            warn(&as_our_fault(&report));
        }
    }));
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The hook belongs to the whole process, so the test runs itself again in a process of its own.
    #[test]
    fn a_panic_on_a_side_thread_is_reported_unless_it_is_contained() {
        const IS_CHILD: &str = "MPN_TEST_PANICS";
        if std::env::var_os(IS_CHILD).is_some() {
            crate::system::logs::listen_from_now_on();
            report_from_now_on();
            assert_eq!(
                std::thread::spawn(|| contain(|| panic!("a damaged file"))).join().ok(),
                Some(None::<()>)
            );
            assert!(std::thread::spawn(|| panic!("our own slip")).join().is_err());
            return;
        }
        let mut child = std::process::Command::new(std::env::current_exe().unwrap());
        let output = child.arg("a_panic_on_a_side_thread").env(IS_CHILD, "1").output().unwrap();
        let printed = String::from_utf8(output.stderr).unwrap();
        assert!(printed.contains("a fault in mpn") && printed.contains("our own slip"), "{printed}");
        assert!(output.status.success() && !printed.contains("a damaged file"), "{printed}");
    }
}
