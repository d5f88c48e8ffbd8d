//! A reading opens only the files that have changed since the last.

use std::fs::{self, File};
use std::path::Path;
use std::sync::Arc;

use crate::show::{Cache, Disk, Loaded, Loader};

const DRAWING: &str =
    r#"<svg xmlns="http://www.w3.org/2000/svg" width="4" height="3"><image href="a.png"/></svg>"#;

fn load_after(earlier: &Arc<Cache>, text: &str, folder: &Path) -> Loaded {
    Loader { disk: Disk::after(earlier), ..Loader::default() }.load_text(text, folder)
}

/// Spoils the file and leaves its stamp as it was, so that only a reading which opens it can tell.
fn spoil_in_secret(path: &Path) {
    let before = path.metadata().unwrap();
    fs::write(path, vec![b'?'; before.len() as usize]).unwrap();
    File::options().write(true).open(path).unwrap().set_modified(before.modified().unwrap()).unwrap();
}

#[test]
fn a_medium_is_opened_again_only_once_it_has_changed() {
    for step in ["{image: in/a.png, for: 1}", "{folder: in}"] {
        let folder = tempfile::tempdir().unwrap();
        let (folder, picture) = (folder.path(), folder.path().join("in/a.png"));
        fs::create_dir(folder.join("in")).unwrap();
        image::RgbImage::new(4, 3).save(&picture).unwrap();
        let mut cache = load_after(&Arc::default(), &format!("play: [{step}]"), folder).cache;
        spoil_in_secret(&picture);
        let edited = format!("play: [{{wait: 1}}, {step}]");
        for _ in 0..3 {
            let loaded = load_after(&cache, &edited, folder);
            assert_eq!(loaded.diagnostics, [], "{step}");
            cache = loaded.cache;
        }
        assert!(load_after(&Arc::default(), &edited, folder).lineup.is_none());
        fs::write(&picture, "no picture").unwrap();
        assert!(load_after(&cache, &edited, folder).lineup.is_none(), "{step}");
    }
}

#[test]
fn a_drawing_is_opened_again_when_a_picture_that_it_links_to_may_have_come() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("a.svg"), DRAWING).unwrap();
    let load = |earlier: &Arc<Cache>| load_after(earlier, "play: [{image: a.svg, for: 1}]", folder.path());
    let omissions = |loaded: &Loaded| loaded.shows()[0].info(1.into()).unwrap().omissions.len();
    let first = load(&Arc::default());
    image::RgbImage::new(4, 3).save(folder.path().join("a.png")).unwrap();
    assert_eq!([omissions(&first), omissions(&load(&first.cache))], [1, 0]);
}
