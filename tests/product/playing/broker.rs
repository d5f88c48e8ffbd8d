//! A real Mosquitto on loopback, with its own clients.

use std::fs::File;
use std::net::{TcpListener, TcpStream};

use serde_json::Value;

use super::{Process, eventually, printed};
use crate::support::{Folder, Run};

pub struct Broker {
    pub folder: Folder,
    pub port: u16,
    /// This port takes anybody, whatever the other asks for.
    open_port: u16,
    /// `mosquitto_sub`, which writes all messages to the file `heard`, and the broker.
    running: Option<[Process; 2]>,
}

impl Broker {
    /// It is not started yet. `rules` are lines of configuration for `port`.
    pub fn with(rules: &str) -> Broker {
        let listeners = [(); 2].map(|()| TcpListener::bind("127.0.0.1:0").unwrap());
        let [port, open_port] = listeners.each_ref().map(|listener| listener.local_addr().unwrap().port());
        // Started as root, it would become a user who cannot read the folder. Others ignore the line.
        let start = "user root\nper_listener_settings true";
        let listeners = format!("listener {port} 127.0.0.1\n{rules}\nlistener {open_port} 127.0.0.1");
        let folder = Folder::new();
        folder.write("conf", format!("{start}\n{listeners}\nallow_anonymous true\n"));
        Broker { folder, port, open_port, running: None }
    }

    pub fn absent() -> Broker {
        Broker::with("allow_anonymous true")
    }

    pub fn running() -> Broker {
        let mut broker = Broker::absent();
        broker.start();
        broker
    }

    /// Returns once all that is published is heard. It has forgotten what it heard and retained before.
    pub fn start(&mut self) {
        let output = |name| File::create(self.folder.path(name)).unwrap();
        let server = Process::start(
            self.folder.command("/usr/sbin/mosquitto").args(["-c", "conf"]).stderr(output("log")),
        );
        eventually("the broker", || TcpStream::connect(("127.0.0.1", self.open_port)).is_ok());
        self.publish("ready", &["-r", "-m", "yes"]);
        let topics = ["-v", "-t", "mpn/#", "-T", "mpn/+/picture", "-T", "mpn/+/command"];
        self.running =
            Some([Process::start(self.client("mosquitto_sub").args(topics).stdout(output("heard"))), server]);
        eventually("the listener", || !self.heard("ready").is_empty());
    }

    pub fn stop(&mut self) {
        self.running = None;
    }

    pub fn signal(&self, name: &str) {
        self.running.as_ref().unwrap()[1].signal(name);
    }

    pub fn url(&self) -> String {
        format!("mqtt://127.0.0.1:{}", self.port)
    }

    /// All topics here are those under `mpn/`.
    pub fn publish(&self, topic: &str, options: &[&str]) {
        Run::of(self.client("mosquitto_pub").args(["-q", "1", "-t", &format!("mpn/{topic}")]).args(options))
            .ok();
    }

    pub fn heard(&self, topic: &str) -> Vec<String> {
        let (heard, start) = (printed(&self.folder, "heard"), format!("mpn/{topic} "));
        let whole_lines = heard.split_inclusive('\n').filter_map(|line| line.strip_suffix('\n'));
        whole_lines.filter_map(|line| Some(line.strip_prefix(&start)?.to_owned())).collect()
    }

    /// What a client that comes now gets first.
    pub fn first_on(&self, topic: &str) -> Vec<u8> {
        let options = ["-N", "-C", "1", "-W", "40", "-t", &format!("mpn/{topic}")];
        self.client("mosquitto_sub").args(options).output().unwrap().stdout
    }

    /// Waits until a sign's latest status has this value at a JSON pointer, and gives it.
    #[track_caller]
    pub fn status_with(&self, name: &str, pointer: &str, value: impl Into<Value>) -> Value {
        let (value, mut status) = (value.into(), Value::Null);
        eventually(&format!("{name}'s {pointer} to be {value}"), || {
            let latest = self.heard(&format!("{name}/status")).pop();
            status = latest.map_or(Value::Null, |text| serde_json::from_str(&text).unwrap());
            status.pointer(pointer) == Some(&value)
        });
        status
    }

    pub fn client(&self, program: &str) -> std::process::Command {
        let mut command = self.folder.command(program);
        command.args(["-h", "127.0.0.1", "-p", &self.open_port.to_string()]);
        command
    }
}
