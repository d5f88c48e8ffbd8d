//! Follows the tutorial, taking its files and commands from the page.
#![cfg(feature = "video")]

use std::fs;

use crate::support::{Folder, Run, project};

#[test]
fn the_tutorial_leads_to_a_packed_show_and_a_video() {
    let folder = Folder::new();
    for file in project("media").read_dir().unwrap().map(Result::unwrap).filter(|file| file.path().is_file())
    {
        folder.write(&format!("media/{}", file.file_name().display()), fs::read(file.path()).unwrap());
    }
    let page = fs::read_to_string(project("docs/tutorial.md")).unwrap();
    for pair in page.split("```").collect::<Vec<_>>().chunks_exact(2) {
        match pair[1].split_once('\n').unwrap() {
            // The name is the last thing in backticks before the block.
            ("yaml", content) => folder.write(pair[0].rsplit('`').nth(1).unwrap(), content),
            ("sh", commands) => commands.lines().for_each(|command| run(&folder, command)),
            (language, _) => panic!("a block of {language} would go untested"),
        }
    }

    fs::remove_dir_all(folder.path("media")).unwrap();
    let length = folder.mpn(&["check", "farm", "--json"]).ok().json()["duration"].as_f64().unwrap();
    let arguments = "-v error -of csv=p=0 -show_entries format=duration farm.mp4".split(' ');
    let video: f64 = Run::of(folder.command("ffprobe").args(arguments)).ok().stdout.trim().parse().unwrap();
    assert!(length > 5.0 && (video - length).abs() < 0.002, "{video} s of {length} s");
}

fn run(folder: &Folder, command: &str) {
    let mut words: Vec<&str> = command.strip_prefix("mpn ").unwrap().split(' ').collect();
    if words[0] == "play" {
        words.extend(["--headless", "--speed", "16"]);
    }
    let run = folder.mpn(&words).ok();
    assert!(!run.stderr.contains("warning["), "{command}: {}", run.stderr);
}
