//! Help, the manual page, completions, colour and closed pipes.

use crate::support::{Folder, Run};

#[test]
fn every_command_has_examples_a_manual_entry_and_completions() {
    let folder = Folder::new();
    let (help, page) = (folder.mpn(&["--help"]).ok().stdout, folder.mpn(&["man"]).ok().stdout);
    let [bash, zsh, fish] =
        ["bash", "zsh", "fish"].map(|shell| folder.mpn(&["completions", shell]).ok().stdout);
    let listed = help.split_once("Commands:\n").unwrap().1.lines().take_while(|line| !line.is_empty());
    let names = listed.filter_map(|line| line.strip_prefix("  ")?.split(' ').next());
    let commands: Vec<&str> = names.filter(|name| !["", "help"].contains(name)).collect();
    assert!(commands.contains(&"render") && page.contains(".TH mpn 1"));
    for command in commands {
        let help = folder.mpn(&[command, "--help"]).ok().stdout;
        assert!(help.split_once("Examples:").unwrap().1.contains(&format!("mpn {command}")), "{command}");
        assert!(page.contains(&format!(".SS \"mpn {command}\"")), "{command}");
        assert!(bash.contains(&format!("mpn,{command})")), "{command}");
        assert!(zsh.contains(&format!("\n'{command}:")), "{command}");
        assert!(fish.contains(&format!("needs_command\" -f -a \"{command}\"")), "{command}");
    }
    folder.mpn(&["completions", "dos"]).fails(2, "bash");
}

#[test]
fn a_closed_pipe_is_no_error() {
    let folder = Folder::new();
    for line in ["new a.yaml", "pack a.yaml -o b", "timeline b", "schema", "man", "completions zsh", "--help"]
    {
        let (_, pipe) = std::io::pipe().unwrap();
        let run = Run::of(folder.mpn_command(&[]).args(line.split(' ')).stdout(pipe)).ok();
        assert_eq!(run.stderr, "", "{line}");
    }
}

#[test]
fn colour_is_off_in_a_pipe_and_under_no_color() {
    let folder = Folder::new();
    let is_coloured = |settings: &[(&str, &str)]| {
        let mut command = folder.mpn_command(&["graph", "absent.yaml", "-o", "net.svg"]);
        Run::of(command.env_remove("NO_COLOR").envs(settings.iter().copied())).stderr.contains('\x1b')
    };
    assert!(!is_coloured(&[]));
    assert!(is_coloured(&[("CLICOLOR_FORCE", "1")]));
    assert!(!is_coloured(&[("CLICOLOR_FORCE", "1"), ("NO_COLOR", "1")]));
}
