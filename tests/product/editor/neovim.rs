//! The server in a real Neovim, which `neovim.lua` drives by its keys.

use super::with_media;
use crate::support::{Run, code_blocks, project};

#[test]
fn neovim_shows_a_mistake_mends_it_completes_and_renames() {
    let folder = with_media();
    let manual = std::fs::read_to_string(project("docs/editor.md")).unwrap();
    folder.write("manual.lua", code_blocks(&manual, "lua")[0]);
    let name = "ma leçon 一.yaml";
    folder.write(name, "play:\n  - {id: intro, text: é😀, fro: 2s}\n  - text: Two\n    after: intro\n");
    let programs = std::path::Path::new(env!("CARGO_BIN_EXE_mpn")).parent().unwrap();
    let mut neovim = folder.command("nvim");
    neovim.env("PATH", format!("{}:{}", programs.display(), std::env::var("PATH").unwrap()));
    for variable in ["HOME", "XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_STATE_HOME"] {
        neovim.env(variable, folder.path("home"));
    }
    Run::of(
        neovim.args(["--headless", "-n", "-u"]).arg(project("tests/product/editor/neovim.lua")).arg(name),
    )
    .ok();
    let wanted =
        "play:\n  - {id: opening, text: é😀, for: 2s}\n  - text: Two\n    after: opening\n    until: next\n";
    assert_eq!(std::fs::read_to_string(folder.path(name)).unwrap(), wanted);
}
