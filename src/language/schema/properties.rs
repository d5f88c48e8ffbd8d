//! For each key, the form of its value and what it means.

use serde_json::{Value, json};

use super::values::{pair_of, reference};
use super::{described, object};
use crate::language::scenario::keys;

type Property = (Value, &'static str);

fn of(definition: &str, description: &'static str) -> Property {
    (reference(definition), description)
}

pub fn top(key: &str) -> Property {
    match key {
        "mpn" => (json!({"enum": [1]}), "The version of the format."),
        "title" => of("text", "The name of the show, and of its window."),
        "stage" => {
            (object(keys::STAGE, stage), "What the pictures are placed on. It is scaled to the screen.")
        }
        "loop" => of("boolean", "Start again at the end."),
        "soundfont" => of("file", "The .sf2 file that plays MIDI. By default, the system's."),
        "play" => of("steps", "The steps of the show, one after another."),
        "net" => {
            let mut net = object(keys::NET, net);
            net["required"] = json!(keys::NET);
            (net, "The show as places and transitions, in place of `play`.")
        }
        _ => unreachable!("the key `{key}` has no description"),
    }
}

fn stage(key: &str) -> Property {
    match key {
        "size" => (pair_of("side"), "`[width, height]` in pixels. By default `[1280, 720]`."),
        "background" => of("color", "The CSS colour behind all pictures. By default black."),
        _ => unreachable!("the key `{key}` has no description"),
    }
}

pub fn step(key: &str) -> Property {
    match key {
        "image" => {
            of("file", "A picture. It has no length: give it `for` or `until`, or put it in a `together`.")
        }
        "text" => of("text", "Text, wrapped to its box. Like a picture, it has no length of its own."),
        "color" => of("color", "A CSS colour that fills the step's box. It has no length of its own."),
        "audio" => of("file", "A sound file, played to its end."),
        "video" => of("file", "A video file, played with its sound to its end."),
        "midi" => of("file", "A MIDI file, played with the `soundfont`."),
        "wait" => of("duration", "Let this much time pass, such as `2s`."),
        "sequence" => of("steps", "Steps that play one after another."),
        "together" => of("steps", "Steps that start at once. `sync` says when the group ends."),
        "choose" => {
            let mut option = described(object(keys::OPTION, option), "One answer, and what follows it.");
            option["anyOf"] = json!([{"required": ["key"]}, {"required": ["label"]}, {"required": ["area"]}]);
            let options = json!({"type": "array", "minItems": 1, "items": option});
            (options, "A question: wait for the viewer to take one of these options.")
        }
        "include" => of("file", "Another scenario, played as one step."),
        "id" => of("text", "A name for this step, which `after` and `sync` can refer to."),
        "delay" => of("duration", "Start this long after the step is reached."),
        "after" => of("names", "Start only when the steps with these ids have ended."),
        "for" => {
            of("duration", "The step's whole length, such as `5s`. It cuts or pads what the step plays.")
        }
        "repeat" => (
            json!({"anyOf": [{"type": "integer", "minimum": 1}, {"enum": ["forever"]}]}),
            "Play this many times, or `forever` until something cuts the step.",
        ),
        "async" => of("boolean", "Hold nothing up: play alongside what follows, until the group ends."),
        "until" => (json!({"enum": ["next"]}), "`next`: last until the viewer presses Enter or clicks."),
        "timeout" => of("duration", "Stop waiting for the viewer after this long."),
        "at_least" => of("duration", "Ignore presses for this long."),
        "expect" => {
            let four = json!({"type": "array", "minItems": 4, "maxItems": 4, "items": reference("duration")});
            let value = json!({"anyOf": [reference("duration"), four]});
            (
                value,
                "How long the viewer will take: a duration, or `[shortest, usual from, usual to, longest]`.",
            )
        }
        "show" => of("steps", "Steps that play together while the question waits."),
        "default" => of("text", "The key or label of the option that a timeout takes."),
        "sync" => (
            json!({"anyOf": [{"enum": ["all", "first"]}, reference("text")]}),
            "End with the last member (`all`), with the `first`, or with the member of this name (the master).",
        ),
        "grace" => of(
            "duration",
            "Once the first or the master has ended, let the others go on for up to this long.",
        ),
        "crossfade" => of("duration", "Fade each member in over the one before. It changes no times."),
        "at" => (pair_of("position"), "`[x, y]` of the box's top left corner, in stage pixels or percent."),
        "size" => (
            pair_of("extent"),
            "`[width, height]` of the box, in stage pixels or percent. By default the rest of the stage.",
        ),
        "fit" => (
            json!({"enum": ["contain", "cover", "stretch"]}),
            "Show all of the picture (`contain`), crop it to fill its box (`cover`), or `stretch` it.",
        ),
        "opacity" => of("share", "From 0, unseen, to 1; or a percentage."),
        "layer" => (
            json!({"type": "integer"}),
            "Higher layers are on top; within a layer, later steps are. By default 0.",
        ),
        "fade_in" => of("duration", "Fade the picture or sound in over this long."),
        "fade_out" => of("duration", "Fade the picture or sound out over this long, up to the step's end."),
        "from" => of("duration", "The position in the file at which to begin."),
        "to" => of("duration", "The position in the file at which to stop."),
        "volume" => of("volume", "How loud, beside the file's own level: `0.5`, `50%` or `-6dB`."),
        "subtitles" => of("file", "An SRT or WebVTT file."),
        "hold" => of("boolean", "Keep the video's last picture until its `together` ends. By default true."),
        "style" => (object(keys::STYLE, style), "How the text is set. By default white and centred."),
        _ => unreachable!("the key `{key}` has no description"),
    }
}

fn style(key: &str) -> Property {
    match key {
        "font" => of("text", "A font file, or the name of an installed family."),
        "size" => of("extent", "In stage pixels, or a percentage of the stage's height."),
        "color" => of("color", "The CSS colour of the letters."),
        "background" => of("color", "The CSS colour behind the text."),
        "bold" => of("boolean", "Set the text in bold."),
        "italic" => of("boolean", "Set the text in italics."),
        "align" => {
            (json!({"enum": ["left", "center", "centre", "right"]}), "Where the lines stand across the box.")
        }
        "valign" => (
            json!({"enum": ["top", "middle", "center", "centre", "bottom"]}),
            "Where the text stands in the height of the box.",
        ),
        _ => unreachable!("the key `{key}` has no description"),
    }
}

fn option(key: &str) -> Property {
    match key {
        "key" => of("text", "The key that takes this option: one character, or a name such as `left`."),
        "label" => of("text", "The words on this option's button."),
        "area" => (object(keys::AREA, step), "A part of the stage in which a click takes this option."),
        "again" => of("boolean", "Return to the question afterwards."),
        "chance" => of("share", "How likely a viewer is to take it, for `mpn forecast`."),
        "play" => {
            (json!({"type": "array", "items": reference("step")}), "The steps that follow this answer.")
        }
        _ => unreachable!("the key `{key}` has no description"),
    }
}

fn net(key: &str) -> Property {
    let named = |entry: Value| json!({"type": "object", "additionalProperties": entry});
    match key {
        "places" => (
            named(json!({"anyOf": [{"enum": ["start", "end"]}, reference("step")]})),
            "Each place by name: `start`, `end` or a step, which begins when it gets its token.",
        ),
        "transitions" => (
            named(described(object(keys::TRANSITION, transition), "Fires when its inputs have finished.")),
            "Each transition by name.",
        ),
        _ => unreachable!("the key `{key}` has no description"),
    }
}

fn transition(key: &str) -> Property {
    match key {
        "in" => of("names", "The places whose tokens it takes."),
        "out" => of("names", "The places to which it gives a token."),
        "stop" => {
            of("names", "All places of a background chain or ring, whose token it takes from wherever it is.")
        }
        _ => step(key),
    }
}
