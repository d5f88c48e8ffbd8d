//! The markers that frame a JPEG's coded data (ITU-T T.81, annex B).

pub const END_OF_IMAGE: &[u8] = b"\xff\xd9";
const START_OF_SCAN: u8 = 0xda;
const NUMBER_OF_LINES: &[u8] = b"\xff\xdc\0\x04";

pub struct Header {
    /// Where the coded picture begins.
    pub length: usize,
    /// The marker that names the coding process, and where its segment gives the sample's bits and the height.
    frame: Option<(u8, usize)>,
}

impl Header {
    /// None unless `bytes` hold all of it.
    pub fn of(bytes: &[u8]) -> Option<Header> {
        let (mut at, mut frame) = (2, None);
        loop {
            match *bytes.get(at..at + 4)? {
                [0xff, marker @ 0xc0..=0xfe, high, low] => {
                    let length = usize::from(u16::from_be_bytes([high, low]));
                    if matches!(marker, 0xc0..=0xc3 | 0xc5..=0xc7 | 0xc9..=0xcb | 0xcd..=0xcf) && length >= 8
                    {
                        frame = Some((marker, at + 4));
                    }
                    at += 2 + length;
                    if marker == START_OF_SCAN {
                        return (at <= bytes.len()).then_some(Header { length: at, frame });
                    }
                }
                _ => at += 1,
            }
        }
    }

    /// The way of coding, if it is one that hardly any program reads.
    pub fn rare_coding(&self, bytes: &[u8]) -> Option<&'static str> {
        match self.frame? {
            (0xc9.., _) => Some("arithmetic coding"),
            (0xc3.., _) => Some("lossless or hierarchical coding"),
            (_, at) => (bytes[at] != 8).then_some("more than 8 bits a sample"),
        }
    }

    /// Whether the scan that gives each coefficient its last bit has at least begun. A progressive
    /// picture that lacks some is blurred or grey.
    pub fn has_every_scan(&self, bytes: &[u8]) -> bool {
        let Some((_, frame)) = self.frame else { return false };
        let settled = |at: usize| {
            let [0xff, START_OF_SCAN, _, _, components, rest @ ..] = &bytes[at..] else { return None };
            let components = usize::from(*components);
            let &[first, last, bits] = rest.get(2 * components..)?.first_chunk()?;
            (bits & 0x0f == 0).then(|| components * (first..=last).len())
        };
        (frame..bytes.len()).filter_map(settled).sum::<usize>() >= 64 * usize::from(bytes[frame + 5])
    }

    /// A sheet-fed scanner knows the page's length only when it has passed.
    pub fn leaves_height_open(&self, bytes: &[u8]) -> bool {
        self.frame.is_some_and(|(_, at)| matches!(bytes[at + 1..at + 3], [0, 0] | [0xff, 0xff]))
    }

    /// Moves a height that follows the coded picture into the header.
    pub fn settle_height(&self, bytes: &mut Vec<u8>) {
        let Some((_, frame)) = self.frame.filter(|_| self.leaves_height_open(bytes)) else { return };
        let found = bytes[self.length..].windows(6).position(|segment| segment.starts_with(NUMBER_OF_LINES));
        if let Some(at) = found.map(|offset| self.length + offset) {
            bytes.copy_within(at + 4..at + 6, frame + 1);
            bytes.drain(at..at + 6);
        }
    }
}
