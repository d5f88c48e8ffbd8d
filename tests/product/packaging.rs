//! What the package and the archive hold beside the program.

use std::process::Command;

use crate::support::{Folder, Run, project};

const PPTX: &str = "application/vnd.openxmlformats-officedocument.presentationml.presentation";

/// Installs the package's desktop entries beside an editor's and a viewer's, on a desktop that has set no default.
fn desktop_with_an_editor_and_a_viewer() -> Folder {
    let folder = Folder::new();
    for (name, kind) in [("xed", "text/plain"), ("xreader", "application/pdf"), ("impress", PPTX)] {
        let entry =
            format!("[Desktop Entry]\nType=Application\nName={name}\nExec=true %f\nMimeType={kind};\n");
        folder.write(&format!("share/applications/{name}.desktop"), entry);
    }
    for file in project("packaging").read_dir().unwrap().flatten() {
        let name = file.file_name().into_string().unwrap();
        if name.ends_with(".desktop") {
            Run::of(Command::new("desktop-file-validate").arg(file.path())).ok();
            // GLib passes over an entry whose program is not installed.
            let entry = std::fs::read_to_string(file.path()).unwrap().replace("Exec=mpn", "Exec=true");
            folder.write(&format!("share/applications/{name}"), entry);
        }
    }
    std::os::unix::fs::symlink("/usr/share/mime", folder.path("share/mime")).unwrap();
    Run::of(folder.command("update-desktop-database").arg("share/applications")).ok();
    folder
}

#[test]
fn the_desktop_offers_mpn_for_scenarios_decks_and_pdfs_and_does_not_make_it_their_default() {
    let folder = desktop_with_an_editor_and_a_viewer();
    for (kind, usual) in [
        ("application/x-yaml", "xed"),
        ("text/markdown", "xed"),
        ("text/plain", "xed"),
        ("application/pdf", "xreader"),
        (PPTX, "impress"),
    ] {
        let mut command = folder.command("gio");
        command.env_clear().env("HOME", folder.path("")).env("XDG_DATA_DIRS", folder.path("share"));
        let told = Run::of(command.args(["mime", kind])).ok().stdout;
        let (default, offered) = told.split_once('\n').unwrap();
        assert!(default.ends_with(&format!(" {usual}.desktop")) && offered.contains("mpn"), "{told}");
    }
}

#[test]
fn the_notices_name_each_crate_that_is_linked_with_its_terms_and_all_that_is_bundled() {
    let notices = Run::of(Command::new("python3").arg(project("scripts/notices.py"))).ok().stdout;
    let mut tree = Command::new(env!("CARGO"));
    tree.args("tree --locked --edges normal,no-proc-macro --prefix none".split(' ')).current_dir(project(""));
    for line in Run::of(&mut tree).ok().stdout.lines().skip(1) {
        let name_and_version = Vec::from_iter(line.split(' ').take(2)).join(" ");
        assert!(notices.contains(&format!("\n{name_and_version}: ")), "{line}");
    }
    let terms =
        ["Apache License", "Mozilla Public License", "SIL OPEN FONT LICENSE", "Bitstream Vera", "PDFium"];
    let for_slides = ["Khan Academy", "the syntax definition Julia"];
    for words in terms.into_iter().chain(for_slides).chain([
        "standard library",
        "FFmpeg",
        "GNU General Public License",
    ]) {
        assert!(notices.contains(words), "{words}");
    }
}
