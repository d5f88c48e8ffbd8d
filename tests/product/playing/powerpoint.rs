//! A presentation in the player, and LibreOffice when the player ends.

use super::client::Client;
use super::{Process, eventually};
use crate::powerpoint::file::{pptx, slide};
use crate::powerpoint::{apart, stand_in_for_libreoffice};
use crate::support::Folder;

fn play(folder: &Folder, options: &[&str]) -> Process {
    let mut command = folder.mpn_command(&[]);
    apart(folder, &mut command);
    Process::player_of(folder, command, "talk.pptx", &[&["--headless"], options].concat())
}

#[test]
fn libreoffice_and_what_it_has_started_end_with_the_player() {
    for signal in ["TERM", "KILL"] {
        let folder = Folder::new();
        folder.write("talk.pptx", pptx(&[slide(&[])], &[]));
        // The lock is held for as long as any of these processes lives.
        stand_in_for_libreoffice(&folder, 1, "flock alive sh -c 'touch started; sleep 60' & wait");
        let mut player = play(&folder, &[]);
        eventually("LibreOffice to start", || folder.path("started").exists());
        player.signal(signal);
        player.status();
        eventually("LibreOffice to end", || {
            std::fs::File::open(folder.path("alive")).unwrap().try_lock().is_ok()
        });
    }
}

#[test]
fn a_presentation_that_is_saved_again_is_drawn_again_while_it_is_watched() {
    let folder = Folder::new();
    let save = |slides: usize| {
        stand_in_for_libreoffice(&folder, slides, "");
        folder.write("talk.pptx", pptx(&vec![slide(&[]); slides], &[]));
    };
    save(1);
    let _player = play(&folder, &["--watch", "--ipc", folder.path("socket").to_str().unwrap()]);
    let mut client = Client::connect(&folder);
    client.time();
    save(3);
    eventually("the new slides", || client.get("duration") == 15.0);
}
