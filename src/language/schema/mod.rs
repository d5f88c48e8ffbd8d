//! The scenario format as a JSON Schema, from which editors complete and explain its keys.
//!
//! Its keys are the parser's own lists. It judges the form of each value, and leaves to `mpn check` what
//! needs the media or the net.

mod properties;
mod values;

use serde_json::{Map, Value, json};

use self::values::reference;
use crate::language::scenario::keys;

pub const FILE_NAME: &str = "mpn.schema.json";
/// The YAML language server looks for a relative path from the file that holds this line.
pub const POINTER: &str = "# yaml-language-server: $schema=./mpn.schema.json";

pub fn text() -> String {
    let mut schema = json!({
        "$schema": "http://json-schema.org/draft-07/schema#",
        "title": "mpn scenario",
        "description": "A presentation for the mpn player: its steps under `play`, or its Petri net under `net`.",
    });
    let mut definitions = values::definitions();
    definitions["step"] = step();
    definitions["steps"] = json!({
        "description": "A list of steps.", "type": "array", "minItems": 1, "items": reference("step"),
    });
    let mut top = object(keys::TOP, properties::top);
    top["oneOf"] = json!([{"required": ["play"]}, {"required": ["net"]}]);
    top["definitions"] = definitions;
    merge(&mut schema, top);
    format!("{schema:#}\n")
}

/// A mapping with these keys, their aliases, and any that begin with `x-`.
fn object(names: &[&str], property: fn(&str) -> (Value, &'static str)) -> Value {
    let mut properties = Map::new();
    for name in names {
        let (value, description) = property(name);
        properties.insert((*name).to_owned(), described(value, description));
    }
    for (alias, name) in keys::ALIASES.iter().filter(|(_, name)| names.contains(name)) {
        let description = format!("The MPN model's own name for `{name}`.");
        properties.insert((*alias).to_owned(), described(property(name).0, &description));
    }
    json!({
        "type": "object",
        "properties": properties,
        "patternProperties": {"^x-": {"description": "Free for your own use, such as to hold anchors."}},
        "additionalProperties": false,
    })
}

fn described(value: Value, description: &str) -> Value {
    let mut described = json!({"description": description});
    // In this draft, whatever stands beside a `$ref` is ignored.
    merge(&mut described, if value.get("$ref").is_some() { json!({"allOf": [value]}) } else { value });
    described
}

fn merge(into: &mut Value, more: Value) {
    if let (Value::Object(into), Value::Object(more)) = (into, more) {
        into.extend(more);
    }
}

fn step() -> Value {
    const PICTURES: &[&str] = &["image", "text", "color", "video"];
    const COMPANY: &[(&[&str], &[&str])] = &[
        (&["timeout", "at_least", "expect"], &["until", "choose"]),
        (&["show", "default"], &["choose"]),
        (&["sync"], &["together"]),
        (&["grace"], &["sync"]),
        (&["crossfade"], &["sequence"]),
        (&["at", "size", "fit", "opacity", "layer"], PICTURES),
        (&["fade_in", "fade_out"], &["image", "text", "color", "video", "audio", "midi"]),
        (&["from", "to", "volume", "subtitles"], &["audio", "video", "midi"]),
        (&["hold"], &["video"]),
        (&["style"], &["text"]),
    ];
    let each_required = |names: &[&str]| -> Vec<Value> {
        let aliases = keys::ALIASES.iter().filter(|(_, name)| names.contains(name)).map(|(alias, _)| alias);
        names.iter().chain(aliases).map(|name| json!({"required": [name]})).collect()
    };
    let mut step = described(object(keys::STEP, properties::step), "One medium, or a group of steps.");
    step["oneOf"] = each_required(keys::KINDS).into();
    for (names, company) in COMPANY {
        names.iter().for_each(|name| step["dependencies"][name] = json!({"anyOf": each_required(company)}));
    }
    step["dependencies"]["until"] = json!({"not": {"required": ["for"]}});
    step
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_mapping_has_the_keys_of_the_parser() {
        let schema: Value = serde_json::from_str(&text()).unwrap();
        let step = "/definitions/step";
        let option = &format!("{step}/properties/choose/items");
        let mappings = [
            ("", keys::TOP),
            ("/properties/stage", keys::STAGE),
            ("/properties/net", keys::NET),
            ("/properties/net/properties/transitions/additionalProperties", keys::TRANSITION),
            (step, keys::STEP),
            (&format!("{step}/properties/style"), keys::STYLE),
            (option, keys::OPTION),
            (&format!("{option}/properties/area"), keys::AREA),
        ];
        for (pointer, names) in mappings {
            let properties = schema.pointer(pointer).unwrap()["properties"].as_object().unwrap();
            let aliases =
                keys::ALIASES.iter().filter(|(_, name)| names.contains(name)).map(|(alias, _)| alias);
            assert!(properties.keys().eq(names.iter().chain(aliases)), "{pointer}");
            assert!(properties.values().all(|value| value["description"].as_str().unwrap().ends_with('.')));
        }
    }
}
