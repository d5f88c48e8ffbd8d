//! Each key's name, type, description and company, by the mapping that it stands in.

/// Declares each key as a constant, and `ALL` of them in this order.
macro_rules! keys {
    ($($constant:ident = $key:expr;)*) => {
        use crate::language::keys::{Key, Keys};

        $(pub const $constant: &Key = &$key;)*
        pub const ALL: Keys = &[$($constant),*];
    };
}

pub mod top {
    use crate::language::keys::Form;

    keys! {
        MPN = Key::new("mpn", Form::Version, "The version of the format.").guessed(&["version"]);
        TITLE = Key::new("title", Form::Text, "The name of the show, and of its window.").guessed(&["name"]);
        STAGE = Key::new("stage", Form::Mapping(super::stage::ALL),
            "What the pictures are placed on. It is scaled to the screen.");
        SCREENS = Key::new("screens", Form::Screens,
            "Named parts of the stage, like `left: {size: [50%, 100%]}`. `--screen` shows one alone.")
            .guessed(&["displays", "monitors"]);
        LOOP = Key::new("loop", Form::Boolean, "Start again at the end.").guessed(&["repeat"]);
        CONTROLS = Key::new("controls", Form::OneOf(&["player", "talk", "kiosk"]),
            "What the keys do: those of a media `player`, of a `talk`, or of a locked `kiosk`.")
            .guessed(&["mode", "keys"]);
        SOUNDFONT = Key::new("soundfont", Form::File, "The .sf2 file that plays MIDI. By default, the system's.");
        LANGUAGE = Key::new("language", Form::Text,
            "A tag such as `fr`, `ja` or `ar`. It picks the voice, the forms of Han letters and the order of buttons.")
            .guessed(&["lang", "locale"]);
        VOICE = Key { company: &[], ..*super::step::VOICE };
        PLAY = Key::new("play", Form::Steps, "The steps of the show, one after another.")
            .guessed(&["steps", "slides", "scenes"]);
        EACH = Key { company: &[], ..*super::step::EACH };
        TRANSITION = Key { company: &[], ..*super::step::TRANSITION };
        THEME = Key::new("theme", Form::OneOfOrMapping(super::theme::NAMES, super::theme::ALL),
            "The look of slides, buttons, text and subtitles: `dark`, `light`, or your own colours and fonts.")
            .guessed(&["template"]);
        NET = Key::new("net", Form::Mapping(super::net::ALL),
            "The show as places and transitions, in place of `play`.");
        SCHEDULE = Key::new("schedule", Form::Entries,
            "Shows for certain days and hours, in place of `play`. The first that fits plays in a loop.")
            .guessed(&["timetable", "hours"]);
        TIMEZONE = Key::new("timezone", Form::Text,
            "Where the hours of a `schedule`, a `clock` and `today` hold, such as `Europe/Paris`. By default the machine's zone.")
            .guessed(&["tz", "zone"]);
        SETTINGS = Key::new("settings", Form::Settings,
            "What can be switched while the show plays, each with its values: `lang: [en, fr]`. `${lang}` stands for the value.")
            .guessed(&["variables", "vars", "languages", "parameters"]);
        SIGNALS = Key::new("signals", Form::Names,
            "Names for what sensors and other programs tell the show, like `[door]`. Each may stand where a `key` does, and after `until`.")
            .guessed(&["sensors", "triggers", "inputs", "events"]);
        REQUIRE = Key::new("require", Form::Requirements, "What must hold whatever the viewer does. `mpn check` proves it.")
            .guessed(&["requirements", "requires", "assert", "ensure"]);
        MOVED = Key::new("moved", Form::Moves,
            "Where the files now are whose names a setting or a table builds. `mpn pack` writes it.");
    }
}

pub mod setting {
    use crate::language::keys::Form;

    keys! {
        VALUES = Key::new("values", Form::SettingValues,
            "A list of its values, or each with the label of its button. The first is the default.")
            .guessed(&["options", "choices", "labels"]);
        KEY = Key::new("key", Form::Text, "The key that goes to its next value.");
        AT = Key::new("at", Form::Point, "`[x, y]` of its row of buttons. By default the top left corner.")
            .guessed(&["position", "pos"]);
        KEEP = Key::new("keep", Form::Boolean, "Keep its value from one lap to the next.").guessed(&["persist", "sticky"]);
    }
}

/// An item of any list that stands for one item for each row of a table.
pub mod rows {
    use crate::language::keys::Form;

    keys! {
        ROWS = Key::new("rows", Form::File, "A table: a .csv, .tsv, .xlsx or .ods file.");
        AS = Key::new("as", Form::Item, "What each row becomes. In it, `${row.title}` is the row's cell in the column `title`.")
            .guessed(&["each", "item", "template"]);
        SHEET = Key::new("sheet", Form::Text, "The name of a sheet. By default the first that has the columns.")
            .guessed(&["tab", "worksheet"]);
        WHERE = Key::new("where", Form::Conditions, "Keep only the rows with these cells, like `{date: today}`.")
            .guessed(&["filter", "if", "when", "only"]);
    }
}

pub mod stage {
    use crate::language::keys::Form;

    keys! {
        SIZE = Key::new("size", Form::StageSize, "`[width, height]` in pixels. By default `[1280, 720]`.")
            .guessed(&["resolution"]);
        BACKGROUND = Key::new("background", Form::Color, "The CSS colour behind all pictures. By default black.");
    }
}

pub mod theme {
    use crate::language::keys::Form;

    pub const NAMES: &[&str] = &["dark", "light"];

    keys! {
        BASE = Key::new("base", Form::OneOf(NAMES), "The theme to start from.");
        FONT = Key::new("font", Form::Font, "A font file, or the name of an installed family.");
        HEADING_FONT = Key::new("heading_font", Form::Font, "The font of titles and headings. By default `font`.");
        COLOR = Key::new("color", Form::Color, "The CSS colour of the text.");
        BACKGROUND = Key::new("background", Form::Color, "The CSS colour of slides, and of the stage.");
        ACCENT = Key::new("accent", Form::Color, "The CSS colour of bullets, rules and keys.");
        FOOTER = Key::new("footer", Form::Text, "A line along the foot of each slide but a title.");
        LOGO = Key::new("logo", Form::File, "A small picture on each slide but a title.");
        NUMBERS = Key::new("numbers", Form::Boolean, "Show the scene's number on each slide but a title.")
            .guessed(&["paginate", "page_numbers"]);
    }
}

/// The keys of a `transition` between pictures.
pub mod effect {
    use crate::language::keys::Form;

    pub const KINDS: &[&str] = &["fade", "dip", "wipe", "push", "none"];

    keys! {
        KIND = Key::new("kind", Form::OneOf(KINDS), "Which transition it is. By default `fade`.").guessed(&["type"]);
        FOR = Key::new("for", Form::Duration, "How long it takes. By default 0.5 s.").guessed(&["duration", "length"]);
        TOWARDS = Key::new("towards", Form::OneOf(&["left", "right", "up", "down"]),
            "Which way a wipe or a push goes. By default `left`.").guessed(&["direction", "to"]);
    }
}

pub mod keyframe {
    use super::step;
    use crate::language::keys::Form;

    pub const MOVABLE: Keys = &[AT, SIZE, CROP, OPACITY, VOLUME];

    keys! {
        TIME = Key::new("time", Form::Moment,
            "From the step's start: a duration, or a percentage of its planned length.").guessed(&["t", "when"]);
        EASE = Key::new("ease", Form::OneOf(&["linear", "in", "out", "both"]),
            "Whether the stretch that ends here starts slowly (`in`), ends slowly (`out`), or does `both`.");
        AT = Key { company: &[], ..*step::AT };
        SIZE = Key { company: &[], ..*step::SIZE };
        CROP = Key { company: &[], ..*step::CROP };
        OPACITY = Key { company: &[], ..*step::OPACITY };
        VOLUME = Key { company: &[], ..*step::VOLUME };
    }
}

pub mod step {
    use crate::language::keys::Form;

    /// A step has exactly one of these.
    pub const KINDS: Keys = &[
        IMAGE, TEXT, SLIDE, COLOR, AUDIO, VIDEO, MIDI, WAIT, SEQUENCE, TOGETHER, CHOOSE, INCLUDE, PDF, DECK,
        FOLDER, CLOCK, TICKER,
    ];
    /// Beside the kinds, these cannot stand in `each`.
    pub const NOT_FOR_EACH: Keys = &[ID, EACH, SHOW, TRANSITION, SCENE];
    /// What `sync` takes for a rule and not for an id. The last two are the Petri-net model's own names.
    pub const SYNC_RULES: &[&str] = &["all", "first", "weak-and", "strong-or"];
    pub const PICTURES: Keys = &[IMAGE, TEXT, SLIDE, COLOR, VIDEO, CLOCK, TICKER];
    pub const STILLS: Keys = &[IMAGE, TEXT, SLIDE, COLOR, CLOCK, TICKER];
    const GROUPS: Keys = &[SEQUENCE, TOGETHER, CHOOSE, INCLUDE, PDF, DECK, FOLDER];
    const SEQUENCES: Keys = &[SEQUENCE, PDF, DECK, FOLDER];
    const CLIPS: Keys = &[AUDIO, VIDEO, MIDI];
    const MEDIA: Keys = &[IMAGE, TEXT, SLIDE, COLOR, VIDEO, AUDIO, MIDI, CLOCK, TICKER];
    const SOUNDS: Keys = &[AUDIO, VIDEO, MIDI, NARRATION, SAY];
    const WAITS: Keys = &[UNTIL, CHOOSE, REVEAL];

    keys! {
        IMAGE = Key::new("image", Form::File,
            "A picture. It has no length: give it `for` or `until`, or put it in a `together`.")
            .also(&["bitmap"]).guessed(&["picture", "photo", "img"]);
        TEXT = Key::new("text", Form::Lines,
            "Text or a list of lines, wrapped to its box. Like a picture, it has no length of its own.");
        SLIDE = Key::new("slide", Form::Lines,
            "A slide in Markdown, after a `|` or as a list of lines: headings, lists, code, tables and pictures. It has no length of its own.")
            .guessed(&["markdown", "md"]);
        COLOR = Key::new("color", Form::Color,
            "A CSS colour that fills the step's box. It has no length of its own.");
        AUDIO = Key::new("audio", Form::File, "A sound file, played to its end.")
            .also(&["wave"]).guessed(&["sound", "music"]);
        VIDEO = Key::new("video", Form::File, "A video file, played with its sound to its end.")
            .also(&["avi", "mpeg"]).guessed(&["movie", "film"]);
        MIDI = Key::new("midi", Form::File, "A MIDI file, played with the `soundfont`.");
        WAIT = Key::new("wait", Form::Duration, "Let this much time pass, such as `2s`.")
            .also(&["time"]).guessed(&["pause", "sleep"]);
        SEQUENCE = Key::new("sequence", Form::Steps, "Steps that play one after another.").guessed(&["seq"]);
        TOGETHER = Key::new("together", Form::Steps, "Steps that start at once. `sync` says when the group ends.")
            .guessed(&["parallel", "par"]);
        CHOOSE = Key::new("choose", Form::Options, "A question: wait for the viewer to take one of these options.")
            .guessed(&["options", "choices", "menu"]);
        INCLUDE = Key::new("include", Form::File, "Another scenario, played as one step.").guessed(&["import"]);
        PDF = Key::new("pdf", Form::File,
            "The pages of a PDF, one after another. Each waits for a press, unless `each` gives it a length.")
            .guessed(&["slides"]);
        DECK = Key::new("deck", Form::File,
            "The slides of a Markdown file, one after another. Each waits for a press, unless it speaks or `each` gives it a length.")
            .guessed(&["marp"]);
        FOLDER = Key::new("folder", Form::File,
            "The pictures, videos and PDFs in a folder and its subfolders, one after another. A picture lasts 5 s.")
            .guessed(&["directory", "dir", "album", "photos"]);
        CLOCK = Key::new("clock", Form::Text,
            "The date or the time of day, in a format such as `\"%H:%M\"`. It has no length of its own.");
        TICKER = Key::new("ticker", Form::Lines,
            "A text, or a list of them, that runs through its box without end. It has no length of its own.")
            .guessed(&["marquee", "crawl"]);

        ID = Key::new("id", Form::Text, "A name for this step, which `after` and `sync` can refer to.")
            .guessed(&["name"]);
        DELAY = Key::new("delay", Form::Duration, "Start this long after the step is reached.");
        AFTER = Key::new("after", Form::Names, "Start only when the steps with these ids have ended.");
        FOR = Key::new("for", Form::Duration,
            "The step's whole length, such as `5s`. It cuts or pads what the step plays.")
            .guessed(&["duration", "length", "dur", "seconds"]);
        REPEAT = Key::new("repeat", Form::Count, "Play this many times, or `forever` until something cuts the step.")
            .guessed(&["loop"]);
        ASYNC = Key::new("async", Form::Boolean,
            "Hold nothing up: play alongside what follows, until the group ends.").also(&["fex"]);
        UNTIL = Key::new("until", Form::OneOfOrName(&["next"]),
            "`next`: last until the viewer presses Enter or clicks. With one of the `signals`, last until that comes.");
        SEND = Key::new("send", Form::Sends,
            "An OSC message for the step's start, such as `/lights/house 0.1`; a list of them; or `{start, end}`.")
            .guessed(&["osc", "emit", "message"]);
        NOTES = Key::new("notes", Form::Text, "The speaker's notes, in Markdown. The audience does not see them.")
            .guessed(&["comment"]);
        EXIT = Key::new("exit", Form::Mapping(super::exit::ALL),
            "A key or a button that cuts the step, such as `{key: h, label: Home}`, or a list of them.")
            .guessed(&["back", "skip", "cancel"]);
        IDLE = Key::new("idle", Form::Duration,
            "Cut the step when a wait in it has been open this long with no press or touch at all.")
            .beside(GROUPS).guessed(&["inactivity", "idle_timeout"]);

        TIMEOUT = Key::new("timeout", Form::Duration, "Stop waiting for the viewer after this long.").beside(WAITS);
        AT_LEAST = Key::new("at_least", Form::Duration, "Ignore presses for this long.").beside(WAITS);
        EXPECT = Key::new("expect", Form::Expectation,
            "How long the viewer will take: a duration, or `[shortest, usual from, usual to, longest]`.")
            .beside(WAITS);
        HOME = Key::new("home", Form::Boolean,
            "`true`: a looping show is home while this step waits. `unattended` and `stranded` go by that.")
            .beside(WAITS);
        SHOW = Key::new("show", Form::Steps, "Steps that play together while the question waits.")
            .beside(&[CHOOSE]).guessed(&["question", "prompt"]);
        DEFAULT = Key::new("default", Form::Text, "The key or label of the option that a timeout takes.")
            .beside(&[CHOOSE]);
        SYNC = Key::new("sync", Form::OneOfOrName(&["all", "first"]),
            "End with the last member (`all`), with the `first`, or with the member of this name (the master).")
            .beside(&[TOGETHER]);
        GRACE = Key::new("grace", Form::Duration,
            "Once the first or the master has ended, let the others go on for up to this long.").beside(&[SYNC]);
        CROSSFADE = Key::new("crossfade", Form::Duration,
            "Fade each member in over the one before. It changes no times.")
            .beside(SEQUENCES).guessed(&["fade"]);
        TRANSITION = Key::new("transition", Form::OneOfOrMapping(super::effect::KINDS, super::effect::ALL),
            "How each member gives way to the next, in the sequences inside too: `fade`, `dip`, `wipe` or `push`. It changes no times.")
            .beside(SEQUENCES);
        ORDER = Key::new("order", Form::OneOf(&["name", "date", "shuffle"]),
            "By `name`, which is the default, by the `date` taken, or in a `shuffle`.")
            .beside(&[FOLDER]).guessed(&["sort", "shuffle", "random"]);
        EACH = Key::new("each", Form::Each,
            "Keys that each member gets unless it has its own, such as `{for: 5s}`.")
            .beside(SEQUENCES).guessed(&["defaults", "every"]);
        SCENE = Key::new("scene", Form::Boolean,
            "`true` makes the whole sequence one scene, as the builds of one slide are.").beside(&[SEQUENCE]);
        PAGES = Key::new("pages", Form::Pages, "Which pages to show, like `3` or `1-4, 7, 9-`, counting from 1.")
            .beside(&[PDF, DECK]).guessed(&["range"]);
        PAGE = Key::new("page", Form::Integer, "Which page of a PDF to show, counting from 1. By default the first.")
            .beside(&[IMAGE]);
        NOTES_AT = Key::new("notes_at", Form::OneOf(&["right", "left", "bottom", "top", "none"]),
            "The half of each page that holds the speaker's notes. By default the one that the PDF names, or the right of a double-wide page.")
            .beside(&[PDF, IMAGE]);

        AT = Key::new("at", Form::Point, "`[x, y]` of the box's top left corner, in stage pixels or percent.")
            .beside(PICTURES).guessed(&["position", "pos", "x", "y"]);
        SIZE = Key::new("size", Form::Size,
            "`[width, height]` of the box, in stage pixels or percent. By default the rest of the stage.")
            .beside(PICTURES).guessed(&["width", "height"]);
        FIT = Key::new("fit", Form::OneOf(&["contain", "cover", "stretch", "blur"]),
            "Show all of the picture (`contain`), also over a `blur` of itself; crop it to `cover` its box; or `stretch` it.")
            .beside(PICTURES);
        CROP = Key::new("crop", Form::Crop, "`[x, y, width, height]` in percent of the picture: the part to show.")
            .beside(&[IMAGE, VIDEO]);
        CAPTION = Key::new("caption", Form::Text, "A line of text along the picture's foot.")
            .beside(&[IMAGE, VIDEO]).guessed(&["title", "label"]);
        MOTION = Key::new("motion", Form::OneOf(&["in", "out", "left", "right", "up", "down", "auto", "none"]),
            "A slow zoom or pan over the picture's length. With `auto` it differs from one picture to the next.")
            .beside(&[IMAGE]).guessed(&["pan", "ken_burns", "kenburns"]);
        ANIMATE = Key::new("animate", Form::Keyframes,
            "Keyframes for `at`, `size`, `crop`, `opacity` and `volume`, like `[{time: 2s, opacity: 0}]`.")
            .beside(MEDIA).guessed(&["animation", "keyframes"]);
        NARRATION = Key::new("narration", Form::File, "A sound file. The picture stays for as long as it plays.")
            .beside(PICTURES).guessed(&["voiceover"]);
        SAY = Key::new("say", Form::Text,
            "Words to speak, with subtitles. The picture stays until they are said. With `reveal: auto`, each `[next]` reveals a part.")
            .beside(STILLS).guessed(&["speech", "speak", "script", "tts"]);
        VOICE = Key::new("voice", Form::Text,
            "A voice that `espeak-ng --voices` lists, or a Piper `.onnx` file. By default espeak-ng's for the `language`.")
            .beside(&[SAY]).guessed(&["speaker"]);
        REVEAL = Key::new("reveal", Form::OneOfOrDurations(&["next", "auto", "none"]),
            "Let the slide's parts appear one by one: at each press (`next`), spread over it (`auto`), this far apart, or at a list of times.")
            .beside(&[SLIDE]).guessed(&["build", "incremental", "bullets"]);
        OPACITY = Key::new("opacity", Form::Share, "From 0, unseen, to 1; or a percentage.")
            .beside(PICTURES).guessed(&["alpha"]);
        LAYER = Key::new("layer", Form::Integer,
            "Higher layers are on top; within a layer, later steps are. By default 0.")
            .beside(PICTURES).guessed(&["z"]);
        FADE_IN = Key::new("fade_in", Form::Duration, "Fade the picture or sound in over this long.")
            .beside(MEDIA).guessed(&["fade"]);
        FADE_OUT = Key::new("fade_out", Form::Duration,
            "Fade the picture or sound out over this long, up to the step's end.").beside(MEDIA);
        FROM = Key::new("from", Form::Duration, "The position in the file at which to begin.")
            .beside(SOUNDS).guessed(&["start"]);
        TO = Key::new("to", Form::Duration, "The position in the file at which to stop.")
            .beside(SOUNDS).guessed(&["end"]);
        VOLUME = Key::new("volume", Form::Volume, "How loud, beside the file's own level: `0.5`, `50%` or `-6dB`.")
            .beside(SOUNDS).guessed(&["gain"]);
        DUCK = Key::new("duck", Form::Volume, "Turn this sound down by so much, such as `-12dB`, while another plays.")
            .beside(CLIPS).guessed(&["ducking", "dip"]);
        CHANNELS = Key::new("channels", Form::Outputs, "The outputs, from 1, that its channels go to, like `[3, 4]`. By default `[1, 2]`.")
            .beside(SOUNDS).guessed(&["outputs", "output", "speakers"]);
        SUBTITLES = Key::new("subtitles", Form::File, "An SRT or WebVTT file; or `none`, for speech without subtitles.")
            .beside(SOUNDS).guessed(&["captions", "srt"]);
        HOLD = Key::new("hold", Form::Boolean,
            "Keep the video's last picture until its `together` ends. By default true.").beside(&[VIDEO]);
        STYLE = Key::new("style", Form::Mapping(super::style::ALL),
            "How the text is set. By default white and centred.").beside(&[TEXT, CLOCK, TICKER]);
        SPEED = Key::new("speed", Form::Number, "How far the text runs in a second, in widths of the stage. By default 0.1.")
            .beside(&[TICKER]);
    }
}

pub mod send {
    use crate::language::keys::Form;

    keys! {
        START = Key::new("start", Form::Lines, "The message, or the list of them, that is sent as the step starts.")
            .guessed(&["begin", "enter"]);
        END = Key::new("end", Form::Lines, "The message, or the list of them, that is sent however the step ends.")
            .guessed(&["stop", "finish", "exit"]);
    }
}

pub mod style {
    use crate::language::keys::Form;

    pub const EXAMPLE: &str = "style: {size: 64, bold: true}";

    keys! {
        FONT = Key::new("font", Form::Font, "A font file, or the name of an installed family.");
        SIZE = Key::new("size", Form::Extent, "In stage pixels, or a percentage of the stage's height.")
            .guessed(&["font_size", "font-size"]);
        COLOR = Key::new("color", Form::Color, "The CSS colour of the letters.");
        BACKGROUND = Key::new("background", Form::Color, "The CSS colour behind the text.");
        BOLD = Key::new("bold", Form::Boolean, "Set the text in bold.");
        ITALIC = Key::new("italic", Form::Boolean, "Set the text in italics.");
        ALIGN = Key::new("align", Form::OneOf(&["left", "center", "centre", "right"]),
            "Where the lines stand across the box.");
        VALIGN = Key::new("valign", Form::OneOf(&["top", "middle", "center", "centre", "bottom"]),
            "Where the text stands in the height of the box.");
    }
}

/// An option has these keys too, except `to`.
pub mod exit {
    use crate::language::keys::Form;

    keys! {
        KEY = Key::new("key", Form::Text, "The key that takes it: one character, a name such as `left`, or one of the `signals`.");
        LABEL = Key::new("label", Form::Text, "The words on its button.").guessed(&["text"]);
        AREA = Key::new("area", Form::Mapping(super::area::ALL), "A part of the stage in which a click takes it.");
        AT = Key::new("at", Form::Point, "`[x, y]` of its button's top left corner, in stage pixels or percent.")
            .guessed(&["position", "pos"]);
        SIZE = Key::new("size", Form::Size, "`[width, height]` of its button, in stage pixels or percent.")
            .guessed(&["width", "height"]);
        IMAGE = Key::new("image", Form::File, "A picture on its button.").guessed(&["icon", "picture"]);
        SET = Key::new("set", Form::Assignments, "Pressing it also gives settings these values, like `{lang: fr}`.");
        TO = Key::new("to", Form::OneOfOrName(&[NEXT, PREVIOUS]),
            "On the exit of an option with `again`: the option that then plays at once. `next`, `previous`, or its id.")
            .guessed(&["target", "link", "then"]);
    }

    pub const NEXT: &str = "next";
    pub const PREVIOUS: &str = "previous";

    /// It needs one of these.
    pub const WAYS_TO_TAKE_IT: Keys = &[KEY, LABEL, AREA, IMAGE];
}

/// One entry of a `schedule`.
pub mod entry {
    use super::top;
    use crate::language::keys::Form;

    keys! {
        ID = Key::new("id", Form::Text, "A name for this entry.").guessed(&["name"]);
        DAYS = Key::new("days", Form::Days, "The days of the week, like `mon-fri` or `[sat, sun]`. By default all.")
            .guessed(&["day", "weekdays"]);
        DATES = Key::new("dates", Form::Dates, "A date like `2027-03-01`, or `[first, last]`. By default all.");
        FROM = Key::new("from", Form::TimeOfDay, "When it begins each day, like `\"9:00\"`. By default at midnight.")
            .guessed(&["start", "open", "hours", "time"]);
        TO = Key::new("to", Form::TimeOfDay, "When it gives way, which may be on the next day. By default at midnight.")
            .guessed(&["end", "until", "close"]);
        WHEN = Key::new("when", Form::Assignments, "It fits only while settings have these values, like `{alarm: on}`.")
            .guessed(&["if"]);
        PLAY = *top::PLAY;
    }
}

pub mod requirement {
    use crate::language::keys::Form;

    /// A requirement has exactly one of these.
    pub const KINDS: Keys = &[ENDS_WITHIN, STEP, APART, UNATTENDED, REACHABLE, IF, WHENEVER];

    keys! {
        ENDS_WITHIN = Key::new("ends_within", Form::Duration, "The show ends by then.").guessed(&["ends_by", "max"]);
        STEP = Key::new("step", Form::Text, "The id of a step that always plays.").guessed(&["id", "plays"]);
        LASTS = Key::new("lasts", Form::Duration, "Each time, the step plays for at least this long.")
            .beside(&[STEP, IF]).guessed(&["for", "at_least"]);
        APART = Key::new("apart", Form::Names, "The ids of steps of which no two play at the same instant.");
        UNATTENDED = Key::new("unattended", Form::Duration,
            "With no more input, the show reaches its end or its home within this long.").guessed(&["idle"]);
        REACHABLE = Key::new("reachable", Form::Names,
            "The ids of steps or options that some way of pressing plays, or `all` for every option.").guessed(&["reach"]);
        PRESSES = Key::new("presses", Form::Integer, "Each can be reached with at most this many presses.")
            .beside(&[REACHABLE]).guessed(&["touches", "clicks"]);
        IF = Key::new("if", Form::Text, "The id of a step that need not play, and that `lasts` if it does.");
        WHENEVER = Key::new("whenever", Form::NameOrMapping(super::trigger::ALL),
            "The id of a step, for each of its starts; or `{press: KEY}`.").guessed(&["when", "after", "on"]);
        THEN = Key::new("then", Form::Text, "The id of the step that must follow.").beside(&[WHENEVER]);
        WITHIN = Key::new("within", Form::Duration, "The step follows at most this much later.").beside(&[WHENEVER]);
    }
}

pub mod trigger {
    use crate::language::keys::Form;

    keys! {
        PRESS = Key::new("press", Form::Text, "A key or a signal, at any instant.").guessed(&["key"]);
    }
}

pub mod option {
    use super::exit;
    use crate::language::keys::Form;

    keys! {
        ID = Key::new("id", Form::Text, "A name for `to`, and for requirements.");
        KEY = *exit::KEY;
        LABEL = *exit::LABEL;
        AREA = *exit::AREA;
        AT = *exit::AT;
        SIZE = *exit::SIZE;
        IMAGE = *exit::IMAGE;
        SET = *exit::SET;
        SCORE = Key::new("score", Form::Number, "The points for taking it as the first answer. `${score}` shows their sum.")
            .guessed(&["points"]);
        AGAIN = Key::new("again", Form::Boolean, "Return to the question afterwards.");
        EXIT = Key::new("exit", Form::Mapping(exit::ALL),
            "A key or a button that cuts all that the option plays, or a list of them, such as `[{label: Next, to: next}, {label: Home}]`.");
        CHANCE = Key::new("chance", Form::Share, "How likely a viewer is to take it, for `mpn forecast`.");
        FEEDBACK = Key::new("feedback", Form::Text, "A slide in Markdown that follows this answer, and waits for a press.")
            .guessed(&["explanation", "response"]);
        PLAY = Key::new("play", Form::StepsOrNone, "The steps that follow this answer.")
            .guessed(&["steps", "slides", "then"]);
    }
}

pub mod area {
    use super::step;

    keys! {
        AT = Key { company: &[], ..*step::AT };
        SIZE = Key { company: &[], ..*step::SIZE };
    }
}

pub mod net {
    use crate::language::keys::Form;

    keys! {
        PLACES = Key::new("places", Form::Places,
            "Each place by name: `start`, `end` or a step, which begins when it gets its token.");
        TRANSITIONS = Key::new("transitions", Form::Transitions, "Each transition by name.");
    }
}

pub mod transition {
    use super::step;
    use crate::language::keys::Form;

    keys! {
        IN = Key::new("in", Form::Names, "The places whose tokens it takes.").guessed(&["inputs"]);
        OUT = Key::new("out", Form::Names, "The places to which it gives a token.").guessed(&["outputs"]);
        STOP = Key::new("stop", Form::Names,
            "All places of a background chain or ring, whose token it takes from wherever it is.");
        SYNC = Key { company: &[], ..*step::SYNC };
        GRACE = *step::GRACE;
    }
}
