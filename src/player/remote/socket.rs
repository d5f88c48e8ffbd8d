//! The socket and its threads. Nothing that a client does, or fails to do, blocks the player.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::time::{Duration, Instant};

use interprocess::local_socket::prelude::*;
use interprocess::local_socket::{GenericFilePath, Listener, ListenerOptions, Stream};

use crate::system::parallel::Waker;

const LONGEST_LINE: u64 = 64 << 10;
const MOST_CLIENTS: usize = 256;
/// Messages from all clients; beyond this, a client waits.
const INBOX: usize = 256;
/// Messages to one client; beyond this, they are dropped.
const OUTBOX: usize = 16_384;

pub type ClientId = u64;

pub enum ClientMessage {
    Connected(SyncSender<String>),
    Line(Vec<u8>),
    Gone,
}

pub struct SocketServer {
    path: PathBuf,
    inbox: Receiver<(ClientId, ClientMessage)>,
    post: ClientPost,
}

#[derive(Clone)]
struct ClientPost {
    inbox: SyncSender<(ClientId, ClientMessage)>,
    waker: Waker,
    writers: Arc<AtomicUsize>,
}

impl SocketServer {
    pub fn listen(path: &Path, waker: Waker) -> io::Result<SocketServer> {
        let name = path.to_fs_name::<GenericFilePath>()?;
        if is_socket(path) {
            match Stream::connect(name.clone()) {
                Err(error) if error.kind() == io::ErrorKind::ConnectionRefused => std::fs::remove_file(path)?,
                _ => return Err(io::Error::other("another program is listening there")),
            }
        } else if cfg!(unix) && path.symlink_metadata().is_ok() {
            return Err(io::Error::other("a file that is not a socket is there, and is left alone"));
        }
        let listener = private(ListenerOptions::new().name(name).reclaim_name(false)).create_sync()?;
        #[cfg(unix)]
        std::fs::set_permissions(path, std::os::unix::fs::PermissionsExt::from_mode(0o600))?;
        let (sender, inbox) = sync_channel(INBOX);
        let post = ClientPost { inbox: sender, waker, writers: Arc::default() };
        let theirs = post.clone();
        std::thread::spawn(move || theirs.accept(&listener));
        Ok(SocketServer { path: path.to_owned(), inbox, post })
    }

    pub fn take_messages(&self) -> Vec<(ClientId, ClientMessage)> {
        let messages: Vec<_> = self.inbox.try_iter().take(INBOX).collect();
        if messages.len() == INBOX {
            (self.post.waker)();
        }
        messages
    }

    /// Gives the last replies a moment to be written.
    pub fn flush(&self) {
        let deadline = Instant::now() + Duration::from_millis(200);
        while self.post.writers.load(Ordering::Relaxed) > 0 && Instant::now() < deadline {
            std::thread::sleep(Duration::from_millis(1));
        }
    }
}

impl Drop for SocketServer {
    fn drop(&mut self) {
        if is_socket(&self.path) {
            let _ = std::fs::remove_file(&self.path);
        }
    }
}

impl ClientPost {
    fn accept(&self, listener: &Listener) {
        for (connection, id) in listener.incoming().zip(0..) {
            match connection {
                Ok(stream) if self.writers.load(Ordering::Relaxed) < MOST_CLIENTS => {
                    self.writers.fetch_add(1, Ordering::Relaxed);
                    let post = self.clone();
                    std::thread::spawn(move || post.converse(id, &stream));
                }
                Ok(_) => {}
                // Out of file descriptors, most likely.
                Err(_) => std::thread::sleep(Duration::from_millis(100)),
            }
        }
    }

    fn converse(&self, id: ClientId, stream: &Stream) {
        let (outbox, outgoing) = sync_channel::<String>(OUTBOX);
        std::thread::scope(|scope| {
            scope.spawn(move || {
                let mut stream = stream;
                let _ = outgoing.into_iter().try_for_each(|line| stream.write_all(line.as_bytes()));
                self.writers.fetch_sub(1, Ordering::Relaxed);
            });
            self.deliver(id, ClientMessage::Connected(outbox));
            let mut reader = BufReader::new(stream);
            while let Ok(Some(line)) = read_line(&mut reader) {
                self.deliver(id, ClientMessage::Line(line));
            }
            self.deliver(id, ClientMessage::Gone);
        });
    }

    fn deliver(&self, id: ClientId, message: ClientMessage) {
        if self.inbox.send((id, message)).is_ok() {
            (self.waker)();
        }
    }
}

/// Of an overlong line only `{` is kept, which is answered as any broken message is.
fn read_line(reader: &mut impl BufRead) -> io::Result<Option<Vec<u8>>> {
    let mut line = Vec::new();
    let count = reader.take(LONGEST_LINE).read_until(b'\n', &mut line)?;
    if count as u64 == LONGEST_LINE && !line.ends_with(b"\n") {
        reader.skip_until(b'\n')?;
        return Ok(Some(b"{".to_vec()));
    }
    Ok((count > 0).then_some(line))
}

#[cfg(unix)]
fn is_socket(path: &Path) -> bool {
    use std::os::unix::fs::FileTypeExt;
    path.symlink_metadata().is_ok_and(|metadata| metadata.file_type().is_socket())
}

#[cfg(not(unix))]
fn is_socket(_: &Path) -> bool {
    false
}

/// Sets the mode before the socket is bound, where the system allows that.
fn private(options: ListenerOptions) -> ListenerOptions {
    #[cfg(any(target_os = "linux", target_os = "freebsd", target_os = "openbsd"))]
    let options = interprocess::os::unix::local_socket::ListenerOptionsExt::mode(options, 0o600);
    options
}
