//! Tells a file's type from its first bytes.

use std::path::Path;

use image::ImageFormat;

use super::error::{MediaError, Result};
use super::file::MediaFile;
use super::{Kind, camera_raw};
use crate::base::file_names::extension;

/// Names carry their article, as in "a WAV sound".
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Bitmap(ImageFormat),
    Svg,
    Pdf,
    /// HEIC and AVIF.
    Heif(&'static str),
    Midi,
    /// Holds sound and nothing else.
    Sound(&'static str),
    /// MP4, M4A, MOV and 3GP.
    Mp4,
    /// May hold a picture, sound or both.
    Container(&'static str),
    /// Known, and not read.
    Foreign {
        name: &'static str,
        hint: &'static str,
    },
    Text,
    Unknown,
}

pub const OGG_VIDEO: Format = Format::Container("an Ogg video");

const CONVERT_IMAGE: &str = "convert it to JPEG or PNG, for example with `magick FILE picture.png`";

impl Format {
    pub fn of(path: &Path) -> Result<Format> {
        if let Some(format) = slide_show(path) {
            return Ok(format);
        }
        let head = MediaFile::open(path)?.bytes_at(0, 16 << 10)?;
        // Readers look for a PDF's header in its first kilobyte.
        let late_header = extension(path) == "pdf" && contains(&head[..head.len().min(1024)], b"%PDF-");
        if late_header || has(&head, 0, b"%PDF-") {
            return Ok(Format::Pdf);
        }
        let known =
            raw_image(&head).or_else(|| picture(&head)).or_else(|| timed(&head)).or_else(|| foreign(&head));
        Ok(known.or_else(|| text(&head)).unwrap_or(Format::Unknown))
    }

    pub fn expect_pdf(path: &Path) -> Result<()> {
        match Format::of(path)? {
            Format::Pdf => Ok(()),
            Format::Foreign { name, hint } => Err(unreadable(name, hint)),
            other => {
                let hint = other.kind().map_or("export the slides as a PDF again", usage);
                Err(MediaError::bad(format!("this is {}, not a PDF", other.name())).with_hint(hint))
            }
        }
    }

    /// The format of a file that is to be used as `wanted`.
    pub fn expect(path: &Path, wanted: Kind) -> Result<Format> {
        let format = Format::of(path)?;
        let name = format.name();
        let noun = match wanted {
            Kind::Image => "an image",
            Kind::Audio => "a sound",
            Kind::Video => "a video",
            Kind::Midi => "a MIDI file",
        };
        let is_timed = matches!(wanted, Kind::Audio | Kind::Video);
        let mistaken = || MediaError::bad(format!("this is {name}, not {noun}"));
        match (format, format.kind()) {
            (Format::Mp4 | Format::Container(_) | Format::Unknown, _) if is_timed => Ok(format),
            (_, Some(kind)) if kind == wanted => Ok(format),
            (_, Some(kind)) => Err(mistaken().with_hint(usage(kind))),
            (Format::Foreign { hint, .. }, _) => Err(unreadable(name, hint)),
            (Format::Pdf, _) => {
                let hint = "show its pages with `pdf:`, or one of them with `image:` and `page:`";
                Err(mistaken().with_hint(hint))
            }
            (Format::Unknown, _) => {
                Err(MediaError::bad(format!("this is not {noun} of any type that mpn reads")))
            }
            _ => Err(mistaken()),
        }
    }

    /// For a container, what it most often holds.
    pub fn kind(self) -> Option<Kind> {
        match self {
            Format::Bitmap(_) | Format::Svg | Format::Heif(_) => Some(Kind::Image),
            Format::Midi => Some(Kind::Midi),
            Format::Sound(_) => Some(Kind::Audio),
            Format::Mp4 | Format::Container(_) => Some(Kind::Video),
            Format::Pdf | Format::Foreign { .. } | Format::Text | Format::Unknown => None,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Format::Bitmap(ImageFormat::Jpeg) => "a JPEG image",
            Format::Bitmap(ImageFormat::Png) => "a PNG image",
            Format::Bitmap(ImageFormat::Gif) => "a GIF image",
            Format::Bitmap(ImageFormat::WebP) => "a WebP image",
            Format::Bitmap(ImageFormat::Tiff) => "a TIFF image",
            Format::Bitmap(_) => "a BMP image",
            Format::Svg => "an SVG image",
            Format::Pdf => "a PDF",
            Format::Midi => "a MIDI file",
            Format::Mp4 => "an MP4 file",
            Format::Heif(name)
            | Format::Sound(name)
            | Format::Container(name)
            | Format::Foreign { name, .. } => name,
            Format::Text => "a text file",
            Format::Unknown => "a file of an unknown type",
        }
    }
}

fn unreadable(name: &str, hint: &str) -> MediaError {
    MediaError::bad(format!("this is {name}, which mpn cannot read")).with_hint(hint)
}

/// Whether it is a file of PowerPoint, Keynote or Impress.
pub fn is_slide_show(path: &Path) -> bool {
    slide_show(path).is_some()
}

/// Whether the name is that of a PowerPoint or Impress file which can be played.
pub fn has_presentation_name(path: &Path) -> bool {
    ["pptx", "pptm", "ppsx", "ppsm", "potx", "ppt", "pps", "odp", "otp"].contains(&&*extension(path))
}

/// Slide shows are archives or folders like many others, so the name has to tell.
fn slide_show(path: &Path) -> Option<Format> {
    const BY_ITSELF: &str =
        "play it by itself, or run `mpn new talk.yaml --from FILE` and add your steps to that scenario";
    let (name, hint) = match &*extension(path) {
        "key" => (
            "a Keynote presentation",
            "export it as a PDF or for PowerPoint, with File > Export To in Keynote",
        ),
        "fodp" => ("a flat Impress presentation", "save it as `.odp`"),
        "odp" | "otp" => ("an Impress presentation", BY_ITSELF),
        _ if has_presentation_name(path) => ("a PowerPoint presentation", BY_ITSELF),
        _ => return None,
    };
    let is_an_archive = || {
        let head = MediaFile::open(path).and_then(|mut file| file.bytes_at(0, 8)).unwrap_or_default();
        [&b"PK"[..], b"\xd0\xcf\x11\xe0", b"<?xml"].iter().any(|magic| has(&head, 0, magic))
    };
    (path.is_dir() || is_an_archive()).then_some(Format::Foreign { name, hint })
}

/// The hint for a file that was taken for another kind.
pub fn usage(kind: Kind) -> &'static str {
    match kind {
        Kind::Image => "show it with `image:`",
        Kind::Audio => "play it with `audio:`",
        Kind::Video => "play it with `video:`",
        Kind::Midi => "play it with `midi:`",
    }
}

pub fn contains(bytes: &[u8], part: &[u8]) -> bool {
    bytes.windows(part.len()).any(|window| window == part)
}

fn has(head: &[u8], offset: usize, magic: &[u8]) -> bool {
    head.get(offset..).is_some_and(|rest| rest.starts_with(magic))
}

/// Whether the `ftyp` box of an ISO media file lists one of `brands`.
fn branded(head: &[u8], brands: &[&[u8]]) -> bool {
    has(head, 4, b"ftyp")
        && head.chunks(4).take(usize::from(head[3]) / 4).skip(2).any(|brand| brands.contains(&brand))
}

/// Canon's raw files would pass for a TIFF or an MP4, and show a small preview.
fn raw_image(head: &[u8]) -> Option<Format> {
    let starts = [&b"IIRO"[..], b"IIRS", b"MMOR", b"IIU\0", b"FUJIFILMCCD", b"FOVb", b"\0MRM"];
    let is_canons = has(head, 8, b"CR\x02") || has(head, 6, b"HEAPCCDR") || branded(head, &[b"crx "]);
    (is_canons || starts.iter().any(|magic| has(head, 0, magic)))
        .then_some(Format::Foreign { name: "a camera's raw image", hint: camera_raw::DEVELOP })
}

fn picture(head: &[u8]) -> Option<Format> {
    Some(Format::Bitmap(match head {
        [0xff, 0xd8, 0xff, ..] => ImageFormat::Jpeg,
        [0x89, b'P', b'N', b'G', ..] => ImageFormat::Png,
        [b'G', b'I', b'F', b'8', ..] => ImageFormat::Gif,
        [b'I', b'I', 42 | 43, 0, ..] | [b'M', b'M', 0, 42 | 43, ..] => ImageFormat::Tiff,
        [b'B', b'M', ..] if has(head, 15, &[0, 0, 0]) => ImageFormat::Bmp,
        _ if has(head, 0, b"RIFF") && has(head, 8, b"WEBP") => ImageFormat::WebP,
        _ if branded(head, &[b"avif", b"avis"]) => return Some(Format::Heif("an AVIF image")),
        _ if branded(head, &[b"heic", b"heix", b"hevc", b"mif1", b"msf1"]) => {
            return Some(Format::Heif("a HEIC image"));
        }
        _ => return None,
    }))
}

fn timed(head: &[u8]) -> Option<Format> {
    let at = |offset, magic: &[u8]| has(head, offset, magic);
    Some(match head {
        _ if at(0, b"MThd") || (at(0, b"RIFF") && at(8, b"RMID")) => Format::Midi,
        _ if at(8, b"WAVE") => Format::Sound("a WAV sound"),
        _ if at(0, b"FORM") && at(8, b"AIF") => Format::Sound("an AIFF sound"),
        _ if at(0, b"fLaC") => Format::Sound("a FLAC sound"),
        _ if at(0, b"caff") => Format::Sound("a CAF sound"),
        _ if at(0, b"OggS") && contains(head, b"\x80theora") => OGG_VIDEO,
        _ if at(0, b"OggS") && at(28, b"OpusHead") => Format::Sound("an Opus sound"),
        _ if at(0, b"OggS") => Format::Sound("an Ogg sound"),
        [0xff, 0xf0 | 0xf1 | 0xf8 | 0xf9, ..] => Format::Sound("an AAC sound"),
        // FF FE would be MPEG layer I, but is far more often the mark of UTF-16.
        [b'I', b'D', b'3', 2..=4, ..] | [0xff, 0xe2..=0xfd, ..] => Format::Sound("an MP3 sound"),
        _ if [b"ftyp", b"moov", b"mdat", b"wide", b"free"].iter().any(|name| at(4, *name)) && at(0, &[0]) => {
            Format::Mp4
        }
        _ if at(0, b"RIFF") && at(8, b"AVI ") => Format::Container("an AVI video"),
        [0x1a, 0x45, 0xdf, 0xa3, ..] => Format::Container("a Matroska or WebM file"),
        [0, 0, 1, 0xba | 0xb3, ..] => Format::Container("an MPEG video"),
        [0x30, 0x26, 0xb2, 0x75, ..] => Format::Container("a Windows Media file"),
        [b'F', b'L', b'V', 1, ..] => Format::Container("a Flash video"),
        _ => return None,
    })
}

fn foreign(head: &[u8]) -> Option<Format> {
    let at = |offset, magic: &[u8]| has(head, offset, magic);
    let (name, hint) = match head {
        [0, 5, 0x16, 7, ..] => {
            ("what macOS keeps beside a file", "name the file itself, without `._` in front")
        }
        _ if at(0, b"book\0\0\0\0mark") => ("a macOS alias", "name the file that it points to"),
        _ if at(0, b"L\0\0\0\x01\x14\x02\0") => ("a Windows shortcut", "name the file that it points to"),
        _ if at(0, b"PK\x03\x04") => {
            ("a ZIP archive or an office document", "unpack it, or export it as a PDF")
        }
        _ if at(0, b"\xff\x0a") || at(4, b"JXL ") => ("a JPEG XL image", CONVERT_IMAGE),
        _ if at(4, b"jP  ") || at(0, b"\xff\x4f\xff\x51") => ("a JPEG 2000 image", CONVERT_IMAGE),
        _ if at(0, b"8BPS") => ("a Photoshop image", CONVERT_IMAGE),
        _ if at(0, b"gimp xcf") => ("a GIMP image", CONVERT_IMAGE),
        [0, 0, 1, 0, 1..=32, 0, ..] => ("a Windows icon", CONVERT_IMAGE),
        [b'P', b'1'..=b'7', b'\n', ..] => ("a Netpbm image", CONVERT_IMAGE),
        _ if at(0, b"#EXTM3U") || at(0, b"ffconcat") => ("a playlist", "name each of its files in a step"),
        _ if at(0, b"version https://git-lfs") => {
            ("a Git LFS pointer", "fetch the real file with `git lfs pull`")
        }
        _ => return None,
    };
    Some(Format::Foreign { name, hint })
}

fn text(head: &[u8]) -> Option<Format> {
    // The only compressed file worth trying is an SVGZ.
    if has(head, 0, b"\x1f\x8b") {
        return Some(Format::Svg);
    }
    let text = crate::base::encoding::decode(head).text.to_lowercase();
    if text.chars().any(|c| c.is_control() && !c.is_whitespace()) {
        None
    } else if text.trim_start().starts_with('<') && !text.contains("<html") && text.contains("svg") {
        Some(Format::Svg)
    } else {
        Some(Format::Text)
    }
}
