//! Follows the guide, taking its files and commands from the page.
#![cfg(all(feature = "video", unix))]

use std::fs;
use std::net::{TcpListener, UdpSocket};

use pulldown_cmark::{CodeBlockKind, Event, Parser, Tag, TagEnd, TextMergeStream};

use crate::support::{Folder, Run, project};

#[test]
fn the_guide_gives_its_own_pictures_a_packed_show_and_a_video() {
    let folder = Folder::new();
    for file in project("media").read_dir().unwrap().map(Result::unwrap).filter(|file| file.path().is_file())
    {
        folder.write(&format!("media/{}", file.file_name().display()), fs::read(file.path()).unwrap());
    }
    let page = fs::read_to_string(project("docs/guide.md")).unwrap();
    let (mut language, mut name) = (None, String::new());
    for event in TextMergeStream::new(Parser::new(&page)) {
        match (event, language.as_deref()) {
            (Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(word))), _) => language = Some(word),
            (Event::End(TagEnd::CodeBlock), _) => language = None,
            (Event::Code(words), _) if words.ends_with(".yaml") || words.ends_with(".md") => {
                name = words.into_string()
            }
            (Event::Text(content), Some("yaml" | "markdown")) => {
                folder.write(&name, content.as_bytes());
                folder.mpn(&["check", "--strict", "--audience", &name]).ok();
            }
            (Event::Text(commands), Some("sh")) => commands.lines().for_each(|command| run(&folder, command)),
            (_, Some(language)) => panic!("a block of {language} would go untested"),
            _ => {}
        }
    }

    fs::remove_dir_all(folder.path("media")).unwrap();
    let length = folder.mpn(&["check", "lesson", "--json"]).ok().json()["duration"].as_f64().unwrap();
    let arguments = "-v error -of csv=p=0 -show_entries format=duration lesson.mp4".split(' ');
    let video: f64 = Run::of(folder.command("ffprobe").args(arguments)).ok().stdout.trim().parse().unwrap();
    assert!(length > 5.0 && (video - length).abs() < 0.002, "{video} s of {length} s");
}

fn run(folder: &Folder, command: &str) {
    // The guide's ports may be in use on this machine, so the test's own take their place.
    let (leader, desk) = (TcpListener::bind("127.0.0.1:0").unwrap(), UdpSocket::bind("127.0.0.1:0").unwrap());
    let command = command
        .replace("--lead 7400", "--lead 0")
        .replace("--osc 9000", "--osc 0")
        .replace("localhost:7400", &leader.local_addr().unwrap().to_string())
        .replace("localhost:8000", &desk.local_addr().unwrap().to_string());
    let words: Vec<&str> = command.strip_prefix("mpn ").unwrap().split(' ').collect();
    if words[0] == "play" {
        return crate::playing::start_and_quit(&folder.path(""), &words);
    }
    if words[0] == "preview" {
        return crate::playing::preview_and_quit(&folder.path(""), &words);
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
