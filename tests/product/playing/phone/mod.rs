//! `--phone`, on loopback or in a network of the test's own.

mod browser;
mod page;

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;

use super::client::Client;
use super::room::Room;
use super::window::RED;
use super::{PATIENCE, Process, eventually, presenter, printed};
use crate::support::{Folder, Run, project};

const ON_LOOPBACK: [&str; 2] = ["--phone", "127.0.0.1:0"];
const SLIDES: &str =
    "play: [{text: A, until: next, notes: Private}, {text: B, until: next}, {text: C, until: next}]";

struct Talk {
    player: Process,
    client: Client,
    url: String,
    host: String,
    secret: String,
    folder: Folder,
}

fn printed_url(folder: &Folder) -> String {
    eventually("the address", || printed(folder, "stderr").contains("/\n"));
    printed(folder, "stderr").split("phone: ").nth(1).unwrap().lines().next().unwrap().to_owned()
}

impl Talk {
    fn start(scenario: &str, options: &[&str]) -> Talk {
        let folder = Folder::new();
        let player =
            Process::headless(&folder, scenario, &[&ON_LOOPBACK, &["--ipc", "socket"], options].concat());
        let (client, url) = (Client::connect(&folder), printed_url(&folder));
        let ["http:", "", host, secret, ""] = url.split('/').collect::<Vec<_>>()[..] else { panic!("{url}") };
        Talk { player, client, host: host.to_owned(), secret: secret.to_owned(), url, folder }
    }

    fn send(&self, bytes: &str) -> TcpStream {
        let mut stream = TcpStream::connect(&self.host).unwrap();
        stream.set_read_timeout(Some(PATIENCE)).unwrap();
        // The player may hang up before it has read it all.
        let _ = stream.write_all(bytes.as_bytes());
        stream
    }

    /// In `line`, `*` stands for the secret.
    fn request(&self, line: &str) -> TcpStream {
        self.send(&format!("{} HTTP/1.1\r\nHost: {}\r\n\r\n", line.replace('*', &self.secret), self.host))
    }

    fn answer(&self, line: &str) -> String {
        read_all(self.request(line))
    }

    /// The player's clock, as the page would learn it.
    fn now(&self) -> String {
        let mut lines = BufReader::new(self.request("GET /*/news")).lines().map(Result::unwrap);
        lines.find_map(|line| Some(line.strip_prefix("data: ")?.to_owned())).unwrap()
    }

    /// Gives the request that counted. On a busy machine, a tap can be stale before it arrives.
    fn tap(&self, button: &str) -> String {
        let mut line = String::new();
        eventually("a tap to count", || {
            line = format!("POST /*/tap/{button}/{}/7", self.now());
            self.answer(&line).starts_with("HTTP/1.1 200")
        });
        line
    }
}

fn read_all(mut stream: TcpStream) -> String {
    let mut text = String::new();
    let _ = stream.read_to_string(&mut text);
    text
}

#[test]
fn nothing_is_served_without_the_secret_and_only_the_buttons_with_it() {
    let mut talk = Talk::start(SLIDES, &["--log", "log"]);
    assert_eq!(printed(&talk.folder, "stderr"), format!("phone: {}\n", talk.url));
    let other = Talk::start(SLIDES, &[]);
    assert!(talk.secret.len() == 32 && talk.secret != other.secret);
    let now = talk.now();
    for start in
        ["", "/", "/*0", &format!("/{}", &talk.secret[..31]), &format!("/{}", other.secret), "/x/../*"]
    {
        for line in ["GET @/", "GET @/news", "GET @/next.jpg", "GET @/remote.js", "POST @/tap/next/#/1"] {
            let answer = talk.answer(&line.replace('@', start).replace('#', &now));
            assert!(
                answer.starts_with("HTTP/1.1 404") && answer.ends_with("Content-Length: 0\r\n\r\n"),
                "{line}"
            );
        }
    }
    for line in ["GET /*/tap/next/#/1", "POST /*/tap/quit/#/1", "POST /*/tap/next/x/1", "GET /*/../show.yaml"]
    {
        assert!(talk.answer(&line.replace('#', &now)).starts_with("HTTP/1.1 4"), "{line}");
    }
    for nonsense in ["\u{16}\u{3}\u{1}", &format!("GET /{}", "x".repeat(100_000))] {
        assert_eq!(read_all(talk.send(nonsense)), "");
    }
    let page = talk.answer("GET /*/?from=camera");
    assert!(page.contains("Referrer-Policy: no-referrer\r\n") && page.ends_with("</html>\n"), "{page}");
    assert!(talk.answer("GET /*").contains(&format!("Location: /{}/\r\n", talk.secret)));

    let tap = talk.tap("next");
    talk.answer(&tap);
    talk.tap("blank");
    eventually("the blank", || talk.client.get("blank") == true);
    assert_eq!(talk.client.get("scene"), 1);
    talk.player.signal("TERM");
    assert_eq!(talk.player.status(), Some(0));
    assert!(["log", "stdout"].iter().all(|file| !printed(&talk.folder, file).contains(&talk.secret)));

    let refused = |port: &str| other.folder.mpn(&["play", "show.yaml", "--headless", "--phone", port]);
    refused(&other.host).fails(2, "the port is taken");
    refused("127.0.0.1").fails(2, "must end in a port");
}

#[cfg(target_os = "linux")]
#[test]
fn a_crowd_takes_little_and_keeps_no_tap_out() {
    let mut talk = Talk::start(SLIDES, &[]);
    let process = format!("/proc/{}", talk.player.0.id());
    let count = |what: &str| std::fs::read_dir(format!("{process}/{what}")).unwrap().count();
    let mut news = BufReader::new(talk.request("GET /*/news")).lines().map(Result::unwrap);
    assert!(news.any(|line| line.contains("Private")));
    let (threads, files) = (count("task"), count("fd"));

    let mut crowd = Vec::from_iter((0..200).map(|_| talk.send("GET / HTTP/1.1\r\nHost: ")));
    talk.tap("next");
    assert!(news.any(|line| line.contains("2 / 3")));
    assert!(count("task") < threads + 10 && count("fd") < files + 80);

    crowd.extend((0..200).map(|_| talk.request("GET /*/news")));
    talk.tap("next");
    eventually("the third scene", || talk.client.get("scene") == 2);
    eventually("few threads and files", || count("task") < threads + 40 && count("fd") < files + 110);
}

#[cfg(target_os = "linux")]
#[test]
fn with_no_address_the_url_has_the_likeliest_one_or_a_warning() {
    let two_networks = "ip link add wlan0 type veth peer name docker0
        ip address add 172.17.0.1/16 dev docker0; ip address add 192.168.1.5/24 dev wlan0
        ip link set docker0 up; ip link set wlan0 up
        while ip link show up | grep -q 'NO-CARRIER'; do sleep 0.05; done";
    let folder = Folder::new();
    folder.write("show.yaml", "play: [{wait: 0.1s}]");
    for (network, wanted) in
        [(two_networks, "phone: http://192.168.1.5:8080/"), ("", "warning: this machine is on no network")]
    {
        let script =
            format!("ip link set lo up\n{network}\nexec \"$0\" play show.yaml --headless --phone 8080");
        let mut command = folder.command("unshare");
        command.args(["--map-root-user", "--net", "sh", "-ec", &script, env!("CARGO_BIN_EXE_mpn")]);
        let stderr = Run::of(&mut command).ok().stderr;
        assert!(stderr.starts_with(wanted), "{stderr}");
    }
}

/// What the QR codes on one of two monitors say.
fn scan(room: &Room, monitor: u32) -> String {
    let [width, height] = presenter::MONITOR.map(|side| side * room.scale);
    room.folder.ffmpeg(&format!(
        "-f xwd_pipe -i Xvfb_screen0 -vf crop={width}:{height}:{}:0 -frames:v 1 shot.png",
        monitor * width
    ));
    Run::of(room.command("zbarimg").args(["--quiet", "--raw", "shot.png"])).stdout.trim_end().to_owned()
}

#[test]
fn the_code_is_on_the_presenters_screen_alone() {
    let room = presenter::two_monitors();
    let _manager = room.window_manager();
    let _talk = presenter::give_a_talk(&room, &[&ON_LOOPBACK[..], &["--presenter"]].concat());
    room.await_color(presenter::NOW, RED);
    room.press("w");
    let url = printed_url(&room.folder);
    eventually("the code", || scan(&room, 0) == url);
    assert_eq!(scan(&room, 1), "");
    room.press("Escape");
    room.await_color(presenter::NOW, RED);
}

#[test]
fn with_no_presenters_screen_the_terminal_says_what_to_do() {
    let mut talk = Talk::start(SLIDES, &[]);
    talk.client.call(serde_json::json!(["keypress", "w"]));
    eventually("the advice", || printed(&talk.folder, "stderr").contains("--presenter"));
}

#[test]
fn a_clip_is_named_before_its_tap_and_then_counted_down() {
    let sound = format!(
        "{{audio: '{}', to: 2s, repeat: forever, until: next}}",
        project("media/plough.wav").display()
    );
    let talk = Talk::start(
        &format!("play: [{{scene: true, sequence: [{{text: A, until: next}}, {sound}]}}, {{wait: 9s}}]"),
        &[],
    );
    let mut news = BufReader::new(talk.request("GET /*/news")).lines().map(Result::unwrap).take(200);
    assert!(news.find(|line| line.contains("Next: ")).unwrap().contains("Next: a sound starts"));
    talk.tap("next");
    assert!(news.any(|line| line.contains("Sound: 0:01 left of 0:02")));
}
