//! Answers requests. Every path begins with the secret, and each connection serves one request.

use std::collections::VecDeque;
use std::io::{self, Write};
use std::net::{Shutdown, TcpStream};
use std::sync::{Arc, Weak};
use std::time::Duration;

use super::bulletin::{Bulletin, Issue};
use super::taps::{self, Taps};

/// Beyond this many long answers, the oldest is cut off. That is most likely a phone which has gone to sleep.
const MOST_GUESTS: usize = 32;
const SLOWEST_WRITE: Duration = Duration::from_secs(5);
/// The page takes a few missed beats to mean that it has lost the player.
const BEAT: Duration = Duration::from_secs(1);

const HEADERS: &str = "Connection: close\r\n\
    Cache-Control: no-store\r\n\
    Referrer-Policy: no-referrer\r\n\
    X-Content-Type-Options: nosniff\r\n\
    Content-Security-Policy: default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; \
    connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'\r\n";

const PAGE: &[u8] = include_bytes!("page/index.html");
const STYLE: &[u8] = include_bytes!("page/style.css");
const SCRIPT: &[u8] = include_bytes!("page/remote.js");

pub struct Site {
    secret: String,
    bulletin: Arc<Bulletin>,
    taps: Taps,
    /// Each of these has a thread, and the oldest is first.
    guests: VecDeque<Weak<TcpStream>>,
}

impl Site {
    pub fn new(secret: String, bulletin: Arc<Bulletin>, taps: Taps) -> Site {
        Site { secret, bulletin, taps, guests: VecDeque::new() }
    }

    /// This never waits for the client, whose `stream` does not block.
    pub fn answer(&mut self, method: &str, target: &str, stream: TcpStream) {
        let path = target.split('?').next().unwrap_or_default();
        let parts = Vec::from_iter(path.split('/'));
        let inside = match &parts[..] {
            ["", secret, inside @ ..] if self.is_the_secret(secret) => inside,
            _ => return answer_briefly(&stream, "404 Not Found", ""),
        };
        let bulletin = self.bulletin.clone();
        match (method, inside) {
            ("POST", ["tap", button, at, id]) => {
                let counts = self.taps.take(button, at, id).is_some();
                answer_briefly(&stream, if counts { "200 OK" } else { "409 Conflict" }, "");
            }
            ("GET", []) => answer_briefly(&stream, "302 Found", &format!("Location: /{}/\r\n", self.secret)),
            ("GET", ["news"]) => self.seat(stream, move |stream| send_news(stream, &bulletin)),
            ("GET", ["next.jpg"]) => {
                self.seat(stream, move |stream| send_file(stream, "image/jpeg", &bulletin.latest().picture))
            }
            ("GET", [""]) => self.seat(stream, |stream| send_file(stream, "text/html", PAGE)),
            ("GET", ["style.css"]) => self.seat(stream, |stream| send_file(stream, "text/css", STYLE)),
            ("GET", ["remote.js"]) => {
                self.seat(stream, |stream| send_file(stream, "text/javascript", SCRIPT))
            }
            _ => answer_briefly(&stream, "404 Not Found", ""),
        }
    }

    /// It takes equally long wherever a guess is wrong.
    fn is_the_secret(&self, guess: &str) -> bool {
        let differences = guess.bytes().zip(self.secret.bytes()).map(|(one, other)| one ^ other);
        guess.len() == self.secret.len()
            && differences.fold(0, |all, one| std::hint::black_box(all | one)) == 0
    }

    fn seat(&mut self, stream: TcpStream, send: impl FnOnce(&TcpStream) -> io::Result<()> + Send + 'static) {
        self.guests.retain(|guest| guest.strong_count() > 0);
        if self.guests.len() >= MOST_GUESTS
            && let Some(oldest) = self.guests.pop_front().and_then(|guest| guest.upgrade())
        {
            let _ = oldest.shutdown(Shutdown::Both);
            self.bulletin.rouse_the_readers();
        }
        let stream = Arc::new(stream);
        self.guests.push_back(Arc::downgrade(&stream));
        // If the system has no thread to spare, the page asks again.
        let _ = std::thread::Builder::new().spawn(move || {
            stream.set_nonblocking(false)?;
            stream.set_nodelay(true)?;
            stream.set_write_timeout(Some(SLOWEST_WRITE))?;
            send(&stream)
        });
    }
}

fn send_head(mut stream: &TcpStream, status: &str, headers: &str) -> io::Result<()> {
    stream.write_all(format!("HTTP/1.1 {status}\r\n{HEADERS}{headers}\r\n").as_bytes())
}

/// So few bytes always fit in the system's buffer.
fn answer_briefly(stream: &TcpStream, status: &str, headers: &str) {
    let _ = send_head(stream, status, &format!("{headers}Content-Length: 0\r\n"));
}

fn send_file(mut stream: &TcpStream, kind: &str, bytes: &[u8]) -> io::Result<()> {
    send_head(stream, "200 OK", &format!("Content-Type: {kind}\r\nContent-Length: {}\r\n", bytes.len()))?;
    stream.write_all(bytes)
}

/// Sends server-sent events until the client goes. One that reads slowly misses issues, and gets the latest.
fn send_news(mut stream: &TcpStream, bulletin: &Bulletin) -> io::Result<()> {
    send_head(stream, "200 OK", "Content-Type: text/event-stream\r\n")?;
    let mut reader = bulletin.reader();
    let mut sent = Issue::default();
    loop {
        let mut events = format!("event: beat\ndata: {}\n\n", taps::now());
        if let Some(issue) = reader.fresh_issue() {
            if issue.notes != sent.notes {
                events += &format!("event: notes\ndata: {}\n\n", issue.notes);
            }
            events += &format!("event: status\ndata: {}\n\n", issue.status);
            sent = issue;
        }
        stream.write_all(events.as_bytes())?;
        reader.wait(BEAT);
    }
}
