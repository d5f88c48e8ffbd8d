//! The manual's examples and the shipped scenarios.

use crate::support::{Folder, code_blocks, project};

#[test]
fn each_codes_wrong_example_gives_it_and_its_right_one_passes() {
    let (folder, page) = (
        Folder::copy_of(&project("media")),
        std::fs::read_to_string(project("docs/diagnostics.md")).unwrap(),
    );
    folder.write("collage.svg", r#"<svg xmlns="http://www.w3.org/2000/svg"><image href="gone.png"/></svg>"#);
    folder.image("photos/barn.png", [4, 3], [0; 3]);
    folder.write("photos/song.ogg", std::fs::read(project("media/theme.ogg")).unwrap());
    let for_the_audience =
        page.split("\n## ").find(|part| part.starts_with("Warnings for the audience")).unwrap();
    let listing = folder.mpn(&["explain"]).ok().stdout;
    assert_eq!(listing.lines().count(), page.matches("\n### ").count());
    for code in listing.lines().filter_map(|line| line.split(' ').next()) {
        let entry = page.split("\n### ").find(|entry| entry.lines().next() == Some(code)).unwrap();
        let [wrong, right] = code_blocks(entry, "yaml")[..] else { panic!("{code} needs two examples") };
        assert!(folder.mpn(&["explain", code]).ok().stdout.contains(right.lines().last().unwrap()));

        let wrong = wrong.replace("/home/me/show/", folder.path("").to_str().unwrap());
        folder.write(
            "wrong.yaml",
            if code == "encoding" { wrong.chars().map(|c| c as u8).collect() } else { wrong.into_bytes() },
        );
        let check: &[&str] = if for_the_audience.contains(&format!("### {code}\n")) {
            &["check", "--audience"]
        } else {
            &["check"]
        };
        let report = folder.mpn(&[check, &["--json", "wrong.yaml"]].concat()).json();
        let codes: Vec<_> = report["diagnostics"]
            .as_array()
            .unwrap()
            .iter()
            .map(|found| found["code"].as_str().unwrap())
            .collect();
        assert_eq!(codes, [code]);
        folder.write("right.yaml", right);
        folder.mpn(&[check, &["--strict", "right.yaml"]].concat()).ok();
    }
    folder.mpn(&["explain", "deadlok"]).fails(2, "`deadlock`");
}

#[cfg(feature = "video")]
#[test]
fn every_scenario_in_the_manual_passes_a_strict_check() {
    let folder = Folder::copy_of(&project("media"));
    folder.write("talk-media/slides.pdf", std::fs::read(project("media/talk.pdf")).unwrap());
    for page in [
        "README.md",
        "docs/format.md",
        "docs/model.md",
        "docs/slides.md",
        "docs/speech.md",
        "docs/talks.md",
        "docs/powerpoint.md",
        "docs/kiosks.md",
        "docs/installations.md",
        "docs/settings.md",
        "docs/signs.md",
        "docs/screens.md",
        "docs/requirements.md",
    ] {
        let text = std::fs::read_to_string(project(page)).unwrap();
        let examples = code_blocks(&text, "yaml");
        assert!(!examples.is_empty(), "{page}");
        for example in examples {
            folder.write("example.yaml", example);
            folder.mpn(&["check", "--strict", "example.yaml"]).ok();
        }
    }
}

#[cfg(feature = "video")]
#[test]
fn each_timing_rule_has_an_example_whose_comments_give_its_times() {
    let (folder, page) =
        (Folder::copy_of(&project("media")), std::fs::read_to_string(project("docs/format.md")).unwrap());
    let timing = page.split("\n## ").find(|part| part.starts_with("Timing")).unwrap();
    for rule in timing.split("\n### ").skip(1) {
        let [example] = code_blocks(rule, "yaml")[..] else { panic!("no example in {rule}") };
        folder.write("example.yaml", example);
        let timeline = folder.mpn(&["timeline", "--json", "example.yaml"]).ok().json();
        for step in timeline["steps"].as_array().unwrap() {
            let id = format!("{{id: {},", step["id"].as_str().unwrap());
            let line = example.lines().find(|line| line.contains(&id)).unwrap();
            let [start, end] = ["start", "end"].map(|name| step[name].as_f64().unwrap());
            assert!(line.ends_with(&format!("# {start}s to {end}s")), "{line}: {step}");
        }
    }
}

#[test]
fn the_examples_with_tables_pass_a_strict_check() {
    let (folder, page) =
        (Folder::copy_of(&project("media")), std::fs::read_to_string(project("docs/tables.md")).unwrap());
    let [objects, events] = code_blocks(&page, "csv")[..] else { panic!("the page needs two tables") };
    folder.write("objects.csv", objects);
    folder.write("events.csv", events);
    for example in code_blocks(&page, "yaml") {
        folder.write("example.yaml", example);
        let run = folder.mpn(&["check", "--strict", "--now", "2027-03-02T09:00", "example.yaml"]).ok();
        assert_eq!(run.stderr, "");
    }
}

#[test]
fn the_commands_page_names_every_command_and_flag() {
    let (folder, page) = (Folder::new(), std::fs::read_to_string(project("docs/commands.md")).unwrap());
    let help = folder.mpn(&["--help"]).ok().stdout;
    let commands = help.split("Commands:\n").nth(1).unwrap().lines().take_while(|line| !line.is_empty());
    for command in commands
        .filter_map(|line| line.strip_prefix("  ")?.split(' ').next())
        .filter(|name| !["", "help"].contains(name))
    {
        assert!(page.contains(&format!("mpn {command}")), "{command}");
        let page = if ["analyze", "simulate"].contains(&command) {
            &std::fs::read_to_string(project("docs/analysis.md")).unwrap()
        } else {
            &page
        };
        let help = folder.mpn(&[command, "--help"]).ok().stdout;
        let flags = help.lines().filter_map(|line| line.strip_prefix("      --")?.split(' ').next());
        flags.for_each(|flag| assert!(page.contains(&format!("--{flag}")), "{command} --{flag}"));
    }
}

#[cfg(feature = "video")]
#[test]
fn the_shipped_scenarios_state_requirements_and_pass_every_check() {
    let paths =
        project("scenarios").read_dir().unwrap().map(|entry| entry.unwrap().path().display().to_string());
    let paths: Vec<String> = paths.filter(|path| path.ends_with(".yaml")).collect();
    let arguments: Vec<&str> = ["check", "--strict", "--deep", "--audience"]
        .into_iter()
        .chain(paths.iter().map(String::as_str))
        .collect();
    let report = Folder::new().mpn(&arguments).ok().stdout;
    assert_eq!(
        report.split("ok: ").filter(|verdict| verdict.contains("\n  proved: ")).count(),
        10,
        "{report}"
    );
}
