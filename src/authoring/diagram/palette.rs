//! Colours and icons, which the net and the timeline share.

pub struct Palette {
    pub paper: &'static str,
    pub ink: &'static str,
    pub faint: &'static str,
    pub line: &'static str,
    /// For a transition that does not wait for all of its inputs.
    pub accent: &'static str,
}

pub const ON_PAPER: Palette =
    Palette { paper: "#ffffff", ink: "#1f2937", faint: "#667085", line: "#8792a3", accent: "#d9480f" };
pub const ON_SCREEN: Palette =
    Palette { paper: "#14171c", ink: "#f1f3f5", faint: "#b0b8c4", line: "#8f99a8", accent: "#ff8f4d" };

/// The colour for a step's kind, which reads on both papers.
pub fn color(kind: &str) -> &'static str {
    match kind {
        "image" | "color" => "#3b82f6",
        "text" | "slide" => "#d4940a",
        "audio" => "#22a559",
        "midi" => "#12a5a5",
        "video" => "#b45be0",
        "choose" => "#e5527f",
        "sequence" | "together" | "include" | "net" => "#7479f0",
        _ => "#8792a3",
    }
}

/// A path to stroke, within 9 units of the origin.
pub fn icon(kind: &str) -> &'static str {
    match kind {
        "image" => "M-8-6h16v12h-16zM-8 5l5-6 4 4 2-2 5 4",
        "color" => "M0-8c3 4 6 7 6 10a6 6 0 0 1-12 0c0-3 3-6 6-10z",
        "text" => "M-6-4v-3h12v3M0-7v14M-3 7h6",
        "slide" => "M-8-6h16v12h-16zM-5-2h6M-5 2h10",
        "audio" => "M-8-2v4M-4-5v10M0-8v16M4-4v8M8-2v4",
        "midi" => "M-2 5v-11l8-2v11M-2 5a2.2 2.2 0 1 1 0-.1M6 3a2.2 2.2 0 1 1 0-.1",
        "video" => "M-4-7l11 7-11 7z",
        "wait" => "M-5-8h10l-10 16h10z",
        "choose" => "M-4-3a4 4 0 1 1 6 3.4q-2 1-2 3M0 7v.4",
        "sequence" | "together" | "include" | "net" => "M-2 0a3 3 0 1 1 0-.1M-2 0h8M6-6v12",
        _ => "",
    }
}
