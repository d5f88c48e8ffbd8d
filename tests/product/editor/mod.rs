//! `mpn lsp`, as an editor talks to it.

mod completion;
mod diagnostics;
mod mending;
mod names;
#[cfg(unix)]
mod neovim;
mod protocol;
mod times;

use std::collections::HashMap;
use std::io::{BufReader, Write};
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use lsp_server::Message;
use serde_json::{Value, json};

use crate::support::{Folder, project};

/// Only a server that hangs takes this long.
const PATIENCE: Duration = Duration::from_secs(120);

pub struct Editor {
    server: Child,
    input: ChildStdin,
    output: Receiver<Value>,
    /// What the server has sent and no test has taken yet.
    unread: Vec<Value>,
    requests_sent: i64,
    /// The version and the text of each open file, by its name.
    texts: HashMap<String, (i64, String)>,
    root: std::path::PathBuf,
    greeting: Value,
}

fn with_media() -> Folder {
    Folder::copy_of(&project("media"))
}

/// The line and the UTF-16 column of a byte.
fn position(text: &str, byte: usize) -> Value {
    let line = text[..byte].rsplit('\n').next().unwrap();
    json!({"line": text[..byte].matches('\n').count(), "character": line.encode_utf16().count()})
}

/// It panics at a position that is not in the text.
fn byte(text: &str, position: &Value) -> usize {
    let [line, character] = ["line", "character"].map(|field| position[field].as_u64().unwrap() as usize);
    let start: usize = text.split_inclusive('\n').take(line).map(str::len).sum();
    let own = text.split('\n').nth(line).unwrap_or_else(|| panic!("no {position} in {text:?}"));
    let mut starts = own.char_indices().map(|(at, _)| at).chain([own.len()]);
    start
        + starts.find(|&at| own[..at].encode_utf16().count() == character).expect("a character starts there")
}

fn bytes(text: &str, range: &Value) -> std::ops::Range<usize> {
    byte(text, &range["start"])..byte(text, &range["end"])
}

pub fn edited(text: &str, edits: &[Value]) -> String {
    let mut edits = Vec::from_iter(edits.iter().map(|edit| (bytes(text, &edit["range"]), &edit["newText"])));
    edits.sort_by_key(|(bytes, _)| std::cmp::Reverse(bytes.start));
    let mut text = text.to_owned();
    for (bytes, new_text) in edits {
        text.replace_range(bytes, new_text.as_str().unwrap());
    }
    text
}

pub fn list(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], |items| items)
}

impl Editor {
    pub fn start(folder: &Folder) -> Editor {
        Editor::run(folder, &mut folder.mpn_command(&["lsp"]))
    }

    pub fn run(folder: &Folder, server: &mut Command) -> Editor {
        let edits = json!({"documentChanges": true, "resourceOperations": ["rename"]});
        let symbols = json!({"hierarchicalDocumentSymbolSupport": true});
        let abilities =
            json!({"workspace": {"workspaceEdit": edits}, "textDocument": {"documentSymbol": symbols}});
        Editor::silent(folder, server).greet(abilities)
    }

    /// The editor has not sent `initialize` yet.
    fn silent(folder: &Folder, server: &mut Command) -> Editor {
        let mut server = server.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let (input, mut printed) =
            (server.stdin.take().unwrap(), BufReader::new(server.stdout.take().unwrap()));
        let (sender, output) = mpsc::channel();
        std::thread::spawn(move || {
            while let Some(message) = Message::read(&mut printed).unwrap() {
                _ = sender.send(json!(message));
            }
        });
        let (root, greeting) = (folder.path(""), Value::Null);
        Editor {
            server,
            input,
            output,
            unread: Vec::new(),
            requests_sent: 0,
            texts: HashMap::new(),
            root,
            greeting,
        }
    }

    fn greet(mut self, abilities: Value) -> Editor {
        self.greeting = self.ask("initialize", json!({"capabilities": abilities}));
        self.notify("initialized", json!({}));
        self
    }

    pub fn uri(&self, name: &str) -> String {
        url::Url::from_file_path(self.root.join(name)).unwrap().to_string()
    }

    fn name_of(&self, uri: &Value) -> String {
        let path = url::Url::parse(uri.as_str().unwrap()).unwrap().to_file_path().unwrap();
        path.strip_prefix(&self.root).unwrap().to_str().unwrap().to_owned()
    }

    fn text_of(&self, name: &str) -> String {
        let on_the_disk = || std::fs::read_to_string(self.root.join(name)).unwrap();
        self.texts.get(name).map_or_else(on_the_disk, |(_, text)| text.clone())
    }

    fn send_bytes(&mut self, body: &[u8]) {
        self.input
            .write_all(&[format!("Content-Length: {}\r\n\r\n", body.len()).as_bytes(), body].concat())
            .unwrap();
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send_bytes(json!({"jsonrpc": "2.0", "method": method, "params": params}).to_string().as_bytes());
    }

    /// Gives the request's id.
    fn request(&mut self, method: &str, params: Value) -> i64 {
        self.requests_sent += 1;
        let request = json!({"jsonrpc": "2.0", "id": self.requests_sent, "method": method, "params": params});
        self.send_bytes(request.to_string().as_bytes());
        self.requests_sent
    }

    #[track_caller]
    pub fn wait_for(&mut self, is_it: impl Fn(&Value) -> bool) -> Value {
        if let Some(index) = self.unread.iter().position(&is_it) {
            return self.unread.remove(index);
        }
        loop {
            match self.output.recv_timeout(PATIENCE) {
                Ok(message) if is_it(&message) => return message,
                Ok(message) => self.unread.push(message),
                Err(error) => panic!("{error}; the server has sent {}", json!(self.unread)),
            }
        }
    }

    fn response(&mut self, id: i64) -> Value {
        self.wait_for(|message| message["id"] == id && message["method"].is_null())
    }

    #[track_caller]
    pub fn ask(&mut self, method: &str, params: Value) -> Value {
        let id = self.request(method, params);
        let mut response = self.response(id);
        assert!(response["error"].is_null(), "{method}: {response}");
        response["result"].take()
    }

    /// Opens the file with this text, or changes it to that if it is open. The disk is left as it is.
    pub fn set(&mut self, name: &str, text: &str) {
        let (uri, version) = (self.uri(name), self.texts.get(name).map_or(1, |(version, _)| version + 1));
        if self.texts.insert(name.to_owned(), (version, text.to_owned())).is_none() {
            let document = json!({"uri": uri, "languageId": "yaml", "version": version, "text": text});
            self.notify("textDocument/didOpen", json!({"textDocument": document}));
        } else {
            let change =
                json!({"textDocument": {"uri": uri, "version": version}, "contentChanges": [{"text": text}]});
            self.notify("textDocument/didChange", change);
        }
    }

    fn save(&mut self, name: &str) {
        std::fs::write(self.root.join(name), self.text_of(name)).unwrap();
        self.notify("textDocument/didSave", json!({"textDocument": {"uri": self.uri(name)}}));
    }

    fn close(&mut self, name: &str) {
        self.texts.remove(name);
        self.notify("textDocument/didClose", json!({"textDocument": {"uri": self.uri(name)}}));
    }

    /// Parameters that suit any request about a byte of a file.
    fn about(&self, name: &str, at: usize) -> Value {
        let place = position(&self.text_of(name), at);
        json!({
            "textDocument": {"uri": self.uri(name)}, "position": place, "range": {"start": place, "end": place},
            "context": {"includeDeclaration": true, "diagnostics": []}, "newName": "renamed",
        })
    }

    /// The place is given by some words of the file, with a `|` among them.
    #[track_caller]
    pub fn at(&self, name: &str, words: &str) -> Value {
        let (before, after) = words.split_once('|').unwrap();
        self.about(name, self.text_of(name).find(&format!("{before}{after}")).expect(words) + before.len())
    }

    #[track_caller]
    fn ask_at(&mut self, method: &str, name: &str, words: &str) -> Value {
        self.ask(&format!("textDocument/{method}"), self.at(name, words))
    }

    /// Waits until the latest text of the file has just these diagnostics, each as its code and the words that it marks.
    #[track_caller]
    fn expect(&mut self, name: &str, wanted: &[&str]) -> Vec<Value> {
        let (uri, text) = (self.uri(name), self.text_of(name));
        let version = json!(self.texts.get(name).map(|(version, _)| version));
        let told = |found: &Value| {
            format!("{} {}", found["code"].as_str().unwrap(), &text[bytes(&text, &found["range"])])
        };
        let message = self.wait_for(|message| {
            let params = &message["params"];
            params["uri"] == uri
                && params["version"] == version
                && list(&params["diagnostics"]).iter().map(told).eq(wanted.iter().copied())
        });
        self.unread.retain(|earlier| earlier["params"]["uri"] != uri);
        list(&message["params"]["diagnostics"]).to_vec()
    }

    /// The texts that a workspace edit gives, by their names. A file that it moves has `moved to NAME`.
    pub fn after(&self, edit: &Value) -> Vec<(String, String)> {
        let result = |change: &Value| match change["kind"] == "rename" {
            true => {
                (self.name_of(&change["oldUri"]), format!("moved to {}", self.name_of(&change["newUri"])))
            }
            false => {
                let name = self.name_of(&change["textDocument"]["uri"]);
                assert_eq!(
                    change["textDocument"]["version"],
                    json!(self.texts.get(&name).map(|(version, _)| version))
                );
                (name.clone(), edited(&self.text_of(&name), list(&change["edits"])))
            }
        };
        list(&edit["documentChanges"]).iter().map(result).collect()
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        _ = self.server.kill();
        _ = self.server.wait();
    }
}
