//! Follows the guide, taking its files and commands from the page.
#![cfg(all(feature = "video", unix))]

use std::fs;

use crate::support::{Folder, Run, project};

#[test]
fn the_guide_gives_its_own_pictures_a_packed_show_and_a_video() {
    let folder = Folder::new();
    for file in project("media").read_dir().unwrap().map(Result::unwrap).filter(|file| file.path().is_file())
    {
        folder.write(&format!("media/{}", file.file_name().display()), fs::read(file.path()).unwrap());
    }
    let page = fs::read_to_string(project("docs/guide.md")).unwrap();
    for pair in page.split("```").collect::<Vec<_>>().chunks_exact(2) {
        match pair[1].split_once('\n').unwrap() {
            ("yaml", content) => {
                let name = pair[0].rsplit('`').find(|words| words.ends_with(".yaml")).unwrap();
                folder.write(name, content);
                folder.mpn(&["check", "--strict", "--audience", name]).ok();
            }
            ("sh", commands) => commands.lines().for_each(|command| run(&folder, command)),
            (language, _) => panic!("a block of {language} would go untested"),
        }
    }

    fs::remove_dir_all(folder.path("media")).unwrap();
    let length = folder.mpn(&["check", "lesson", "--json"]).ok().json()["duration"].as_f64().unwrap();
    let arguments = "-v error -of csv=p=0 -show_entries format=duration lesson.mp4".split(' ');
    let video: f64 = Run::of(folder.command("ffprobe").args(arguments)).ok().stdout.trim().parse().unwrap();
    assert!(length > 5.0 && (video - length).abs() < 0.002, "{video} s of {length} s");
}

fn run(folder: &Folder, command: &str) {
    let words: Vec<&str> = command.strip_prefix("mpn ").unwrap().split(' ').collect();
    if words[0] == "play" {
        return crate::playing::start_and_quit(&folder.path(""), &words);
    }
    let run = folder.mpn(&words).ok();
    assert!(!run.stderr.contains("warning["), "{command}: {}", run.stderr);

    if let Some(name) = command.rsplit(' ').next().filter(|name| name.ends_with(".png")) {
        let [made, shown] =
            [folder.path(name), project("docs").join(name)].map(|path| image::open(path).unwrap().to_rgb8());
        let changed =
            made.iter().zip(shown.iter()).filter(|&(made, shown)| made.abs_diff(*shown) > 8).count();
        assert!(made.len() == shown.len() && changed < made.len() / 200, "docs/{name} is out of date");
    }
}
