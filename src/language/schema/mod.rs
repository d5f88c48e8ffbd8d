//! The scenario format as a JSON Schema, from which editors complete and explain its keys.
//!
//! Its keys come from the reader's own table. It judges the form of each value, and leaves to `mpn check` what
//! needs the media or the net.

mod values;

use serde_json::{Map, Value, json};

use self::values::{pair_of, reference};
use super::keys::{
    Form, Key, Keys, area, entry, exit, keyframe, net, option, requirement, rows, send, setting, step, top,
    transition,
};
use super::scenario::MOST_OUTPUTS;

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
    definitions["step"] = one_step();
    let is_shared = |key: &&Key| !step::KINDS.contains(key) && !step::NOT_FOR_EACH.contains(key);
    let shared: Vec<&Key> = step::ALL.iter().copied().filter(is_shared).collect();
    definitions["each"] = described(object(&shared), "The keys of a step, without its kind.");
    definitions["steps"] = json!({
        "description": "A list of steps.", "type": "array", "minItems": 1, "items": reference("step"),
    });
    let mut scenario = object(top::ALL);
    scenario["oneOf"] = any_of(&[top::PLAY, top::NET, top::SCHEDULE]);
    scenario["definitions"] = definitions;
    let_lists_take_rows(&mut scenario);
    scenario["definitions"]["rows"] = described(object(rows::ALL), "One item for each row of a table.");
    scenario["definitions"]["rows"]["required"] = json!([rows::ROWS.name, rows::AS.name]);
    merge(&mut schema, scenario);
    format!("{schema:#}\n")
}

/// Rows can stand in any list whose length is not fixed.
fn let_lists_take_rows(schema: &mut Value) {
    match schema {
        Value::Array(parts) => parts.iter_mut().for_each(let_lists_take_rows),
        Value::Object(parts) => parts.values_mut().for_each(let_lists_take_rows),
        _ => {}
    }
    if schema["type"] == "array" && schema.get("maxItems").is_none() {
        schema["items"] = json!({"anyOf": [schema["items"].take(), reference("rows")]});
    }
}

/// A mapping with these keys, their aliases, and any that begin with `x-`.
fn object(keys: &[&Key]) -> Value {
    let mut properties = Map::new();
    for key in keys {
        properties.insert(key.name.to_owned(), described(or_by_a_setting(key.form), key.description));
    }
    for key in keys {
        for alias in key.aliases {
            let description = format!("The MPN model's own name for `{}`.", key.name);
            properties.insert((*alias).to_owned(), described(or_by_a_setting(key.form), &description));
        }
    }
    json!({
        "type": "object",
        "properties": properties,
        "patternProperties": {"^x-": {"description": "Free for your own use, such as to hold anchors."}},
        "additionalProperties": false,
    })
}

/// A value may have a setting in it, or be given for each value of one.
fn or_by_a_setting(form: Form) -> Value {
    let value = value_of(form);
    match form {
        Form::Version | Form::Screens | Form::Settings | Form::SettingValues | Form::Assignments => value,
        Form::Places | Form::Transitions | Form::Options | Form::Entries | Form::Requirements => value,
        _ => {
            // What a second setting chooses inside is left to `mpn check`.
            let others = if form.keys().is_empty() { json!(["null", "object"]) } else { json!("null") };
            let inner = json!([value, reference("with-a-setting"), {"type": others}]);
            let by_value =
                json!({"type": "object", "minProperties": 1, "additionalProperties": {"anyOf": inner}});
            json!({"anyOf": [value, reference("with-a-setting"), by_value]})
        }
    }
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

/// For each spelling of each key, a schema that requires it.
fn any_of(keys: Keys) -> Value {
    keys.iter().flat_map(|key| key.spellings()).map(|name| json!({"required": [name]})).collect()
}

fn one_step() -> Value {
    let mut schema = described(object(step::ALL), "One medium, or a group of steps.");
    schema["oneOf"] = any_of(step::KINDS);
    for key in step::ALL.iter().filter(|key| !key.company.is_empty()) {
        schema["dependencies"][key.name] = json!({"anyOf": any_of(key.company)});
    }
    schema["dependencies"][step::UNTIL.name] = json!({"not": {"required": [step::FOR.name]}});
    schema
}

fn value_of(form: Form) -> Value {
    let by_name = |entry: Value| json!({"type": "object", "additionalProperties": entry});
    let list_of_values = || json!({"type": "array", "minItems": 1, "items": reference("text")});
    match form {
        Form::Text | Form::Font => reference("text"),
        Form::Lines => {
            json!({"anyOf": [reference("text"), {"type": "array", "items": or_by_a_setting(Form::Text)}]})
        }
        Form::Names => reference("names"),
        Form::File => reference("file"),
        Form::Boolean => reference("boolean"),
        Form::Integer => json!({"type": "integer"}),
        Form::Number => json!({"type": "number"}),
        Form::Duration => reference("duration"),
        Form::Expectation => {
            let four = json!({"type": "array", "minItems": 4, "maxItems": 4, "items": reference("duration")});
            json!({"anyOf": [reference("duration"), four]})
        }
        Form::Count => json!({"anyOf": [{"type": "integer", "minimum": 1}, {"enum": ["forever"]}]}),
        Form::Share => reference("share"),
        Form::Volume => reference("volume"),
        Form::Outputs => {
            let output = json!({"type": "integer", "minimum": 1, "maximum": MOST_OUTPUTS});
            let item = json!({"anyOf": [output, reference("with-a-setting")]});
            json!({"anyOf": [output, {"type": "array", "minItems": 1, "uniqueItems": true, "items": item}]})
        }
        Form::Color => reference("color"),
        Form::Extent => reference("extent"),
        Form::Point => pair_of("position"),
        Form::Size => pair_of("extent"),
        Form::StageSize => pair_of("side"),
        Form::Version => json!({"enum": [1]}),
        Form::OneOf(words) => json!({"enum": words}),
        Form::OneOfOrName(words) => json!({"anyOf": [{"enum": words}, reference("text")]}),
        Form::OneOfOrDurations(words) => {
            let list = json!({"type": "array", "minItems": 1, "items": reference("duration")});
            json!({"anyOf": [{"enum": words}, reference("duration"), list]})
        }
        Form::OneOfOrMapping(words, keys) => json!({"anyOf": [{"enum": words}, object(keys)]}),
        Form::Crop => json!({"type": "array", "minItems": 4, "maxItems": 4, "items": reference("position")}),
        Form::Moment => json!({"anyOf": [reference("duration"), {"type": "string", "pattern": "%$"}]}),
        Form::Keyframes => {
            let mut schema = described(object(keyframe::ALL), "The values at one time.");
            schema["required"] = json!([keyframe::TIME.name]);
            json!({"type": "array", "minItems": 1, "items": schema})
        }
        Form::Mapping(keys) if keys == net::ALL => {
            let mut schema = object(keys);
            schema["required"] = keys.iter().map(|key| key.name).collect();
            schema
        }
        Form::Mapping(keys) if keys == exit::ALL => {
            let mut schema = object(keys);
            schema["anyOf"] = any_of(exit::WAYS_TO_TAKE_IT);
            json!({"anyOf": [schema, {"type": "array", "items": schema}]})
        }
        Form::Mapping(keys) => object(keys),
        Form::Item => json!({}),
        Form::Conditions => by_name(json!({"anyOf": [reference("names"), {"type": "null"}]})),
        Form::Moves => by_name(reference("file")),
        Form::NameOrMapping(keys) => {
            let mut schema = object(keys);
            schema["allOf"] = any_of(keys);
            json!({"anyOf": [reference("text"), schema]})
        }
        Form::Sends => json!({"anyOf": [value_of(Form::Lines), object(send::ALL)]}),
        Form::Each => reference("each"),
        Form::Pages => {
            json!({"anyOf": [reference("pages"), {"type": "array", "minItems": 1, "items": reference("pages")}]})
        }
        Form::Steps => reference("steps"),
        Form::StepsOrNone => json!({"type": "array", "items": reference("step")}),
        Form::Options => {
            let mut schema = described(object(option::ALL), "One answer, and what follows it.");
            // An exit's `to` can lead to an option that has an `id` or `again`.
            let again = option::AGAIN.name;
            let has_again = json!({"required": [again], "properties": {again: {"not": {"const": false}}}});
            schema["anyOf"] =
                json!([{"anyOf": any_of(exit::WAYS_TO_TAKE_IT)}, {"required": [option::ID.name]}, has_again]);
            json!({"type": "array", "minItems": 1, "items": schema})
        }
        Form::Entries => {
            let mut schema = described(object(entry::ALL), "A show, and when it plays.");
            schema["required"] = json!([entry::PLAY.name]);
            json!({"type": "array", "minItems": 1, "items": schema})
        }
        Form::Requirements => {
            let mut schema = described(object(requirement::ALL), "One thing that must hold.");
            schema["oneOf"] = any_of(requirement::KINDS);
            for key in requirement::ALL.iter().filter(|key| !key.company.is_empty()) {
                schema["dependencies"][key.name] = json!({"anyOf": any_of(key.company)});
            }
            schema["dependencies"][requirement::IF.name] = json!([requirement::LASTS.name]);
            schema["dependencies"][requirement::WHENEVER.name] =
                json!([requirement::THEN.name, requirement::WITHIN.name]);
            json!({"type": "array", "items": schema})
        }
        Form::Days => reference("names"),
        Form::Dates => {
            json!({"anyOf": [reference("date"), {"type": "array", "minItems": 1, "maxItems": 2, "items": reference("date")}]})
        }
        Form::TimeOfDay => reference("time-of-day"),
        Form::Settings => {
            let mut declaration = object(setting::ALL);
            declaration["required"] = json!([setting::VALUES.name]);
            by_name(described(
                json!({"anyOf": [list_of_values(), declaration]}),
                "A setting, with its values.",
            ))
        }
        Form::SettingValues => json!({"anyOf": [list_of_values(), by_name(or_by_a_setting(Form::Text))]}),
        Form::Assignments => by_name(reference("text")),
        Form::Screens => {
            by_name(described(or_by_a_setting(Form::Mapping(area::ALL)), "A part of the stage."))
        }
        Form::Places => by_name(json!({"anyOf": [{"enum": ["start", "end"]}, reference("step")]})),
        Form::Transitions => {
            by_name(described(object(transition::ALL), "Fires when its inputs have finished."))
        }
    }
}
