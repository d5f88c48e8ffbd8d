//! PowerPoint and Impress files. LibreOffice takes seconds, so a script stands in for it wherever no page is looked at.

mod drawn;
pub mod file;
mod refusals;
mod steps;

use std::os::unix::fs::PermissionsExt;
use std::process::Command;

use serde_json::Value;

use crate::pdf_file::{Page, pdf};
use crate::support::{Folder, Run};

/// Gives so many red pages for any file, and adds a line to `runs`. `first` is a line of shell that comes before that.
pub fn stand_in_for_libreoffice(folder: &Folder, pages: usize, first: &str) {
    folder.write("pages.pdf", pdf(&vec![Page::filled("1 0 0"); pages]));
    let script = format!(
        "#!/bin/sh\nPATH=/usr/bin:/bin\ncd '{}'\necho >> runs\n{first}\nfor last; do :; done\ncp pages.pdf \"${{last%.*}}.pdf\"\n",
        folder.path("").display()
    );
    // A file that a thread of this process has just written may be busy, and then cannot be run.
    folder.write("script", script);
    std::fs::create_dir_all(folder.path("bin")).unwrap();
    Run::of(folder.command("cp").args(["script", "bin/soffice"])).ok();
    std::fs::set_permissions(folder.path("bin/soffice"), PermissionsExt::from_mode(0o755)).unwrap();
}

/// Gives the command a cache of its own, at a path that LibreOffice could not use, and the stand-in if there is one.
pub fn apart<'a>(folder: &Folder, command: &'a mut Command) -> &'a mut Command {
    if folder.path("bin").is_dir() {
        command.env("PATH", folder.path("bin"));
    }
    command.env("XDG_CACHE_HOME", folder.path("caché"))
}

fn mpn(folder: &Folder, arguments: &[&str]) -> Run {
    Run::of(apart(folder, &mut folder.mpn_command(arguments)))
}

fn runs(folder: &Folder) -> usize {
    std::fs::read(folder.path("runs")).unwrap_or_default().len()
}

/// These fields of each of the `steps` or the `scenes` in a timeline.
fn listed(folder: &Folder, file: &str, list: &str, fields: &[&str]) -> Vec<Value> {
    let timeline = mpn(folder, &["timeline", "--json", "--", file]).ok().json();
    let row = |entry: &Value| fields.iter().map(|&field| entry[field].clone()).collect();
    timeline[list].as_array().unwrap().iter().map(row).collect()
}

/// The message of each diagnostic, all of which must be `partly-drawn`.
fn losses(folder: &Folder, file: &str) -> Vec<String> {
    let report = mpn(folder, &["check", "--json", file]).ok().json();
    let message = |found: &Value| {
        assert_eq!(found["code"], "partly-drawn", "{found}");
        found["message"].as_str().unwrap().split_once(", on ").unwrap().1.to_owned()
    };
    report["diagnostics"].as_array().unwrap().iter().map(message).collect()
}
