//! Files that cannot be played, and a LibreOffice that is missing or fails.

use std::io::{Cursor, Write};

use super::file::{Slide, pptx, slide, zipped};
use super::{mpn, runs, stand_in_for_libreoffice};
use crate::support::Folder;

fn compound_file(stream: &str, bytes: &[u8]) -> Vec<u8> {
    let mut file = cfb::CompoundFile::create(Cursor::new(Vec::new())).unwrap();
    file.create_stream(stream).unwrap().write_all(bytes).unwrap();
    file.into_inner().into_inner()
}

/// The archive, with this size stated for its first part.
fn claiming(size: u32, mut archive: Vec<u8>) -> Vec<u8> {
    let entry = archive.windows(4).position(|bytes| bytes == b"PK\x01\x02").unwrap();
    archive[entry + 24..entry + 28].copy_from_slice(&size.to_le_bytes());
    archive
}

#[test]
fn a_file_that_is_locked_damaged_or_too_large_is_refused_before_libreoffice_runs() {
    let folder = Folder::new();
    stand_in_for_libreoffice(&folder, 1, "");
    let whole = pptx(&[slide(&[])], &[("zeros.bin", vec![0; 100_000])]);
    let locked_odp = [("content.xml", "noise"), ("META-INF/manifest.xml", "<manifest:encryption-data/>")];
    for (name, bytes, cause) in [
        ("locked.pptx", compound_file("EncryptedPackage", b"noise"), "locked with a password"),
        (
            "locked.ppt",
            compound_file("Current User", b"twelve bytes\xdf\xc4\xd1\xf3"),
            "locked with a password",
        ),
        (
            "locked.odp",
            zipped(&locked_odp.map(|(name, text)| (name.into(), text.into()))),
            "locked with a password",
        ),
        ("letter.ppt", compound_file("WordDocument", b"Dear"), "not a PowerPoint"),
        ("page.pptx", b"<html>Sign in to download</html>".to_vec(), "not a PowerPoint"),
        ("empty.pptx", Vec::new(), "empty"),
        ("cut.pptx", whole[..whole.len() / 2].to_vec(), "cut short"),
        ("broken.pptx", pptx(&[slide(&["<p:sp>".into()])], &[]), "damaged"),
        ("huge.pptx", claiming(1 << 30, whole.clone()), "far more than its size"),
        ("lying.pptx", claiming(10, whole.clone()), "damaged"),
        ("hidden.pptx", pptx(&[Slide { is_hidden: true, ..slide(&[]) }], &[]), "no slide to show"),
    ] {
        folder.write(name, bytes);
        mpn(&folder, &["play", "--headless", "--controls", "kiosk", name]).fails(1, cause);
        mpn(&folder, &["new", "talk.yaml", "--from", name]).fails(1, cause);
    }
    assert!(runs(&folder) == 0 && !folder.path("talk.yaml").exists() && !folder.path("talk-media").exists());
}

#[test]
fn a_libreoffice_that_is_missing_or_fails_is_named_and_leaves_nothing_in_the_cache() {
    let folder = Folder::new();
    folder.write("talk.pptx", pptx(&[slide(&[]), slide(&[])], &[]));
    std::fs::create_dir(folder.path("bin")).unwrap();
    mpn(&folder, &["check", "talk.pptx"])
        .fails(1, "not installed")
        .fails(1, "apt install libreoffice-impress");
    for (pages, first, cause) in
        [(2, "exit 3", "LibreOffice failed"), (2, "exit", "cannot read it"), (1, "", "1 of its 2 pages")]
    {
        stand_in_for_libreoffice(&folder, pages, first);
        mpn(&folder, &["check", "talk.pptx"]).fails(1, cause);
    }
    assert!(folder.path("caché/mpn/slides").read_dir().unwrap().all(|entry| entry.unwrap().path().is_file()));
}

#[test]
fn a_scenario_that_names_a_presentation_is_told_how_to_start_from_it() {
    let folder = Folder::new();
    folder.write("talk.pptx", pptx(&[slide(&[])], &[]));
    folder.write("show.yaml", "play: [{pdf: talk.pptx}]");
    folder.mpn(&["check", "show.yaml"]).fails(1, "mpn new talk.yaml --from");
}
