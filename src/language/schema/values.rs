//! The forms that single values take.

use serde_json::{Value, json};

/// A pattern has no flag for letter case.
const UNIT: &str = "([mM][sS]([eE][cC])?|[sS]([eE][cC]([oO][nN][dD])?[sS]?)?|[mM]([iI][nN]([uU][tT][eE])?[sS]?)?|[hH]([rR]|[oO][uU][rR][sS]?)?)";
const NUMBER: &str = r"([0-9]+[.,]?[0-9]*|[.,][0-9]+)";

pub fn reference(name: &str) -> Value {
    json!({"$ref": format!("#/definitions/{name}")})
}

pub fn pair_of(name: &str) -> Value {
    json!({"type": "array", "minItems": 2, "maxItems": 2, "items": {"anyOf": [reference(name), reference("with-a-setting")]}})
}

pub fn definitions() -> Value {
    json!({
        "text": {"description": "Text, exactly as typed.", "type": ["string", "number", "boolean"]},
        "with-a-setting": {"description": "Text in which `${NAME}` stands for a setting.", "type": "string", "pattern": r"\$\{[^}]+\}"},
        "names": {
            "description": "One name, or a list of them.",
            "anyOf": [reference("text"), {"type": "array", "items": reference("text")}],
        },
        "file": {
            "description": "A path from this file's folder. Either slash works; a URL does not.",
            "type": ["string", "number"], "minLength": 1, "not": {"type": "string", "pattern": "^[^/]{2,}://"},
        },
        "boolean": {
            "description": "`true` or `false`.",
            "anyOf": [{"type": "boolean"}, {"type": "string", "pattern": "^(true|false|[yY](es)?|[nN]o?|on|off)$"}],
        },
        "duration": {
            "description": "Seconds, or a duration such as `500ms`, `2s`, `1min30s` or `1:30`.",
            "type": ["number", "string"], "minimum": 0,
            "pattern": format!(r"^\s*(([0-9]+:){{0,2}}{NUMBER}|({NUMBER}\s*{UNIT}\s*)+)\s*$"),
        },
        "share": {
            "description": "From 0 to 1, or a percentage.",
            "type": ["number", "string"], "minimum": 0, "maximum": 1, "pattern": format!(r"^{NUMBER}\s*%?$"),
        },
        "position": {
            "description": "Pixels of the stage, or a percentage of it.",
            "type": ["number", "string"], "pattern": format!(r"^[-+−]?{NUMBER}\s*(%|px)?$"),
        },
        "extent": {
            "description": "Pixels of the stage, or a percentage of it; above zero.",
            "type": ["number", "string"], "exclusiveMinimum": 0, "pattern": format!(r"^{NUMBER}\s*(%|px)?$"),
        },
        "pages": {
            "description": "Pages and ranges of them, counting from 1.",
            "type": ["integer", "string"], "minimum": 1, "pattern": r"^[-–0-9,\s]+$",
        },
        "date": {"description": "Year, month and day.", "type": "string", "pattern": "^[0-9]{4}-[0-9]{2}-[0-9]{2}$"},
        "time-of-day": {
            "description": "Hours and minutes, such as `\"9:00\"`, `\"17:30\"` or `5pm`.",
            "type": ["string", "integer"], "pattern": r"^[0-9]{1,2}(:[0-9]{2}){0,2}\s*([aApP][mM])?$",
        },
        "side": {"description": "Pixels.", "type": "integer", "minimum": 1, "maximum": 8192},
        "volume": {
            "description": "A factor, a percentage or decibels.",
            "type": ["number", "string"], "minimum": 0, "maximum": 100,
            "pattern": format!(r"^({NUMBER}\s*%?|[-+−]?{NUMBER}\s*[dD][bB])$"),
        },
        "color": {
            "description": "A CSS colour. Put one that begins with `#` in quotes.",
            "type": ["string", "number"], "examples": ["black", "white", "navy", "#ff8800"],
        },
    })
}
