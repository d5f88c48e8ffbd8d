//! The keys of the format.

pub const TOP: &[&str] = &["mpn", "title", "stage", "loop", "soundfont", "play", "net"];
pub const STAGE: &[&str] = &["size", "background"];
/// A step has exactly one of these, which come first in [`STEP`].
pub const KINDS: &[&str] = STEP.split_at(11).0;
pub const STEP: &[&str] = &[
    "image",
    "text",
    "color",
    "audio",
    "video",
    "midi",
    "wait",
    "sequence",
    "together",
    "choose",
    "include",
    "id",
    "delay",
    "after",
    "for",
    "repeat",
    "async",
    "until",
    "timeout",
    "at_least",
    "expect",
    "show",
    "default",
    "sync",
    "grace",
    "crossfade",
    "at",
    "size",
    "fit",
    "opacity",
    "layer",
    "fade_in",
    "fade_out",
    "from",
    "to",
    "volume",
    "subtitles",
    "hold",
    "style",
];
pub const STYLE: &[&str] = &["font", "size", "color", "background", "bold", "italic", "align", "valign"];
pub const OPTION: &[&str] = &["key", "label", "area", "again", "chance", "play"];
pub const AREA: &[&str] = &["at", "size"];
pub const NET: &[&str] = &["places", "transitions"];
pub const TRANSITION: &[&str] = &["in", "out", "stop", "sync", "grace"];

/// The MPN model's own names, which are accepted for ours.
pub const ALIASES: &[(&str, &str)] = &[
    ("bitmap", "image"),
    ("wave", "audio"),
    ("avi", "video"),
    ("mpeg", "video"),
    ("time", "wait"),
    ("fex", "async"),
];

/// Words that people try, and the key that they are after.
pub(super) const GUESSES: &[(&str, &str)] = &[
    ("duration", "for"),
    ("length", "for"),
    ("dur", "for"),
    ("loop", "repeat"),
    ("name", "id"),
    ("name", "title"),
    ("picture", "image"),
    ("photo", "image"),
    ("img", "image"),
    ("sound", "audio"),
    ("music", "audio"),
    ("movie", "video"),
    ("pause", "wait"),
    ("sleep", "wait"),
    ("parallel", "together"),
    ("par", "together"),
    ("seq", "sequence"),
    ("steps", "play"),
    ("slides", "play"),
    ("position", "at"),
    ("pos", "at"),
    ("start", "from"),
    ("end", "to"),
    ("alpha", "opacity"),
    ("z", "layer"),
    ("fade", "fade_in"),
    ("repeat", "loop"),
    ("version", "mpn"),
    ("inputs", "in"),
    ("outputs", "out"),
    ("text", "label"),
];

/// Where a key of a step belongs, for a message about one that stands elsewhere.
pub(super) fn company(key: &str) -> &'static str {
    match key {
        "timeout" | "at_least" | "expect" => "a step that has `until: next`, or a `choose`",
        "show" | "default" => "a `choose`",
        "sync" => "a `together`",
        "grace" => "`sync: first`, or a `sync` that names a master",
        "crossfade" => "a `sequence`",
        "fade_in" | "fade_out" => "a single picture or sound",
        "from" | "to" | "volume" | "subtitles" => "`audio`, `video` or `midi`",
        "hold" => "a `video`",
        "style" => "a `text`",
        "id" => "a step outside `places`, where the name is the id",
        _ => "a picture: `image`, `text`, `color` or `video`",
    }
}
