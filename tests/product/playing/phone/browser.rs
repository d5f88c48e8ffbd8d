//! A headless Chromium that stands for a phone, driven through its DevTools pipe.

use std::io::{BufRead, BufReader, Write};
use std::os::unix::fs::MetadataExt;
use std::process::{ChildStdout, Stdio};

use serde_json::{Value, json};

use crate::playing::{Process, eventually};
use crate::support::Folder;

const FLAGS: [&str; 10] = [
    "--headless",
    "--remote-debugging-pipe",
    "--user-data-dir=profile",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
];

pub struct Browser {
    process: Process,
    replies: BufReader<ChildStdout>,
    session: Option<Value>,
    _home: Folder,
}

impl Browser {
    pub fn open(url: &str) -> Browser {
        let home = Folder::new();
        let is_root = home.path("").metadata().unwrap().uid() == 0;
        let mut command = home.command("sh");
        // Chromium reads commands from descriptor 3, and answers on 4.
        command.args(["-c", r#"exec chromium "$@" 3<&0 4>&1 >/dev/null 2>&1"#, "sh"]).args(FLAGS);
        command.args(is_root.then_some("--no-sandbox")).env("HOME", home.path(""));
        let mut process = Process::start(command.stdin(Stdio::piped()).stdout(Stdio::piped()));
        let replies = BufReader::new(process.0.stdout.take().unwrap());
        let mut browser = Browser { process, replies, session: None, _home: home };
        let tab = browser.call("Target.createTarget", json!({"url": "about:blank"}))["targetId"].take();
        let mut attached = browser.call("Target.attachToTarget", json!({"targetId": tab, "flatten": true}));
        browser.session = Some(attached["sessionId"].take());
        browser.resize([360, 640]);
        browser.call("Emulation.setTouchEmulationEnabled", json!({"enabled": true}));
        browser.call("Page.navigate", json!({"url": url}));
        browser
    }

    #[track_caller]
    pub fn call(&mut self, method: &str, parameters: Value) -> Value {
        let mut message = json!({"id": 1, "method": method, "params": parameters});
        if let Some(session) = &self.session {
            message["sessionId"] = session.clone();
        }
        write!(self.process.0.stdin.as_mut().unwrap(), "{message}\0").unwrap();
        loop {
            let mut bytes = Vec::new();
            self.replies.read_until(0, &mut bytes).unwrap();
            assert_eq!(bytes.pop(), Some(0), "Chromium is not running; try `make test`");
            let mut reply: Value = serde_json::from_slice(&bytes).unwrap();
            if reply["id"] == 1 {
                assert_eq!(reply["error"], Value::Null, "{method}");
                return reply["result"].take();
            }
        }
    }

    pub fn resize(&mut self, [width, height]: [u32; 2]) {
        let metrics = json!({"width": width, "height": height, "deviceScaleFactor": 1, "mobile": true});
        self.call("Emulation.setDeviceMetricsOverride", metrics);
    }

    /// In the script, `$` finds an element. One that throws gives null.
    pub fn value(&mut self, script: &str) -> Value {
        let script = format!("{{ const $ = (selector) => document.querySelector(selector); {script} }}");
        let mut reply = self.call("Runtime.evaluate", json!({"expression": script, "returnByValue": true}));
        if reply["exceptionDetails"].is_null() { reply["result"]["value"].take() } else { Value::Null }
    }

    #[track_caller]
    pub fn await_true(&mut self, script: &str) {
        eventually(script, || self.value(script) == true);
    }

    #[track_caller]
    pub fn await_words(&mut self, words: &str) {
        self.await_true(&format!("document.body.innerText.includes({})", json!(words)));
    }

    /// Touches the middle of a button, as a finger would.
    pub fn tap(&mut self, button: &str) {
        let rect = format!("$('#{button}').getBoundingClientRect()");
        let point =
            self.value(&format!("const r = {rect}; ({{x: r.x + r.width / 2, y: r.y + r.height / 2}})"));
        self.call("Input.dispatchTouchEvent", json!({"type": "touchStart", "touchPoints": [point]}));
        self.call("Input.dispatchTouchEvent", json!({"type": "touchEnd", "touchPoints": []}));
    }
}
