//! A client of the remote control.

use std::io::{BufRead, BufReader, Write};
use std::os::unix::net::UnixStream;

use serde_json::{Value, json};

use super::{PATIENCE, eventually};
use crate::support::Folder;

pub struct Client {
    pub stream: BufReader<UnixStream>,
    pub events: Vec<Value>,
}

impl Client {
    /// To the file `socket`.
    pub fn connect(folder: &Folder) -> Client {
        let mut stream = None;
        eventually("the socket", || {
            stream = UnixStream::connect(folder.path("socket")).ok();
            stream.is_some()
        });
        let stream = stream.unwrap();
        stream.set_read_timeout(Some(PATIENCE)).unwrap();
        Client { stream: BufReader::new(stream), events: Vec::new() }
    }

    pub fn send(&mut self, line: &str) {
        writeln!(self.stream.get_mut(), "{line}").unwrap();
    }

    pub fn receive(&mut self) -> Value {
        let mut line = String::new();
        self.stream.read_line(&mut line).unwrap();
        serde_json::from_str(&line).unwrap()
    }

    /// Keeps the events that come before it.
    pub fn reply(&mut self) -> Value {
        loop {
            match self.receive() {
                event if event.get("event").is_some() => self.events.push(event),
                reply => return reply,
            }
        }
    }

    #[track_caller]
    pub fn call(&mut self, command: Value) -> Value {
        self.send(&json!({"command": command}).to_string());
        let reply = self.reply();
        assert_eq!(reply["error"], "success", "{command}");
        reply["data"].clone()
    }

    pub fn get(&mut self, property: &str) -> Value {
        self.call(json!(["get_property", property]))
    }

    pub fn time(&mut self) -> f64 {
        self.get("time-pos").as_f64().unwrap()
    }
}
