//! The bytes on a connection: a greeting from each end, and then numbered frames that only a holder of the secret can make.
//!
//! A greeting is `MAGIC` and a random number. The key of a connection is the HMAC of both greetings under the secret, which
//! is itself never sent. A frame is its length, and then the HMAC of its direction, its number and its body, and that body.

use std::io::{self, ErrorKind, Read, Write};

use ring::hmac::{self, HMAC_SHA256, Key};

/// The last byte is the version of the messages.
const MAGIC: &[u8; 8] = b"mpnstep1";
const TAG: usize = 32;
/// Until a frame has shown that the other end knows the secret, none may be longer than this.
pub const SHORT_FRAME: usize = 4096;
pub const LONGEST_FRAME: usize = 32 << 20;

#[derive(Clone)]
pub struct Secret(Key);

#[derive(Clone, Copy, PartialEq)]
pub enum End {
    Leader,
    Follower,
}

/// Seals and opens the frames of one connection.
#[derive(Clone)]
pub struct Seal(Key);

impl Default for Secret {
    fn default() -> Secret {
        Secret::new(b"")
    }
}

impl Secret {
    pub fn new(words: &[u8]) -> Secret {
        Secret(Key::new(HMAC_SHA256, words))
    }

    /// Exchanges greetings, as `own` end of the connection.
    pub fn greet(&self, stream: &mut (impl Read + Write), own: End) -> io::Result<Seal> {
        let (mut ours, mut theirs) = ([0; 24], [0; 24]);
        ours[..MAGIC.len()].copy_from_slice(MAGIC);
        getrandom::fill(&mut ours[MAGIC.len()..]).map_err(|error| io::Error::other(error.to_string()))?;
        stream.write_all(&ours)?;
        stream.read_exact(&mut theirs)?;
        if !theirs.starts_with(MAGIC) {
            let is_mpn = theirs.starts_with(&MAGIC[..MAGIC.len() - 1]);
            return Err(malformed(if is_mpn { "it is another version of mpn" } else { "it is not mpn" }));
        }
        let greetings = if own == End::Leader { [ours, theirs] } else { [theirs, ours] };
        Ok(Seal(Key::new(HMAC_SHA256, hmac::sign(&self.0, greetings.as_flattened()).as_ref())))
    }
}

impl Seal {
    pub fn close(&self, from: End, number: u64, body: &[u8]) -> Vec<u8> {
        [hmac::sign(&self.0, &signed(from, number, body)).as_ref(), body].concat()
    }

    /// Gives the body, if the frame is the one of that number, and whole.
    pub fn open<'a>(&self, from: End, number: u64, frame: &'a [u8]) -> Option<&'a [u8]> {
        let (tag, body) = frame.split_at_checked(TAG)?;
        hmac::verify(&self.0, &signed(from, number, body), tag).is_ok().then_some(body)
    }
}

fn signed(from: End, number: u64, body: &[u8]) -> Vec<u8> {
    [&[from as u8][..], &number.to_be_bytes(), body].concat()
}

/// An empty frame tells a follower that its secret is wrong. A sealed one would let it try guesses at home.
pub fn write_frame(stream: &mut impl Write, frame: &[u8]) -> io::Result<()> {
    let length = u32::try_from(frame.len()).map_err(io::Error::other)?;
    stream.write_all(&[&length.to_be_bytes(), frame].concat())
}

pub fn read_frame(stream: &mut impl Read, longest: usize) -> io::Result<Vec<u8>> {
    let mut length = [0; 4];
    stream.read_exact(&mut length)?;
    let length = u32::from_be_bytes(length) as usize;
    if length > longest {
        return Err(malformed("it sent a message that is too long"));
    }
    let mut frame = vec![0; length];
    stream.read_exact(&mut frame)?;
    Ok(frame)
}

pub fn malformed(reason: &str) -> io::Error {
    io::Error::new(ErrorKind::InvalidData, reason)
}
