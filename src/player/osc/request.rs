//! What a packet asks of the player.

use rosc::{OscMessage, OscPacket, OscType};

use crate::base::diagnostic::{did_you_mean, quoted};
use crate::base::time::Time;

pub const LARGEST_PACKET: usize = 8192;
const DEEPEST_BUNDLE: usize = 8;
const ADDRESSES: [&str; 7] = [
    "/mpn/signal/NAME",
    "/mpn/set/NAME",
    "/mpn/next",
    "/mpn/previous",
    "/mpn/scene",
    "/mpn/pause",
    "/mpn/seek",
];

#[derive(Debug, PartialEq)]
pub enum Request {
    Signal(String),
    /// A setting, and the ways in which its value may be spelt, the likeliest first.
    Set(String, Vec<String>),
    Next,
    Previous,
    Scene(usize),
    Pause(bool),
    Seek(Time),
}

/// The messages of a packet in their order, or what is wrong with it. A bundle's time is ignored.
pub fn messages_in(packet: &[u8]) -> Result<Vec<OscMessage>, &'static str> {
    if packet.len() > LARGEST_PACKET {
        return Err("is larger than 8 KiB");
    }
    let mut messages = Vec::new();
    match rosc::decoder::decode_udp(packet) {
        // A bundle is decoded as far as it is sound, and the rest is left over.
        Ok((rest, packet)) if rest.iter().all(|&byte| byte == 0) => unbundle(packet, 0, &mut messages)?,
        _ => return Err("is not well-formed OSC"),
    }
    Ok(messages)
}

fn unbundle(packet: OscPacket, depth: usize, messages: &mut Vec<OscMessage>) -> Result<(), &'static str> {
    match packet {
        OscPacket::Message(message) => messages.push(message),
        OscPacket::Bundle(_) if depth == DEEPEST_BUNDLE => return Err("has bundles nested more than 8 deep"),
        OscPacket::Bundle(bundle) => {
            bundle.content.into_iter().try_for_each(|inner| unbundle(inner, depth + 1, messages))?
        }
    }
    Ok(())
}

impl Request {
    /// A button sends 1 and then 0, and the 0 asks for nothing.
    pub fn of(OscMessage { addr: address, args: arguments }: &OscMessage) -> Result<Option<Request>, String> {
        let first = arguments.first();
        let number = first.and_then(number_in);
        let unless_released = |request| (number != Some(0.0)).then_some(request);
        let needs = |what: &str| format!("{} needs {what}", quoted(address));
        let request = match Vec::from_iter(address.split('/'))[1..] {
            ["mpn", "signal", name] => return Ok(unless_released(Request::Signal(name.to_owned()))),
            ["mpn", "next"] => return Ok(unless_released(Request::Next)),
            ["mpn", "previous"] => return Ok(unless_released(Request::Previous)),
            ["mpn", "set", name] => {
                Request::Set(name.to_owned(), first.and_then(spellings).ok_or_else(|| needs("a value"))?)
            }
            ["mpn", "scene"] => {
                let index = number.filter(|&index| index >= 0.0 && index.fract() == 0.0);
                Request::Scene(index.ok_or_else(|| needs("a whole number, from 0"))? as usize)
            }
            ["mpn", "pause"] => Request::Pause(number.ok_or_else(|| needs("0 or 1"))? != 0.0),
            ["mpn", "seek"] => {
                let seconds = number.filter(|&seconds| seconds >= 0.0);
                Request::Seek(Time::from_secs(seconds.ok_or_else(|| needs("a number of seconds, from 0"))?))
            }
            _ => {
                let hint = did_you_mean(address, ADDRESSES)
                    .unwrap_or_else(|| format!("the addresses are {}", ADDRESSES.join(", ")));
                return Err(format!("there is no address {}; {hint}", quoted(address)));
            }
        };
        Ok(Some(request))
    }
}

fn number_in(argument: &OscType) -> Option<f64> {
    let number = match *argument {
        OscType::Int(number) => number.into(),
        OscType::Long(number) => number as f64,
        // By way of its digits, so that 0.1 does not become 0.10000000149.
        OscType::Float(number) => number.to_string().parse().ok()?,
        OscType::Double(number) => number,
        OscType::Bool(flag) => flag.into(),
        OscType::String(ref text) => match &*text.trim().to_lowercase() {
            "true" => 1.0,
            "false" => 0.0,
            text => text.replace(',', ".").parse().ok()?,
        },
        _ => return None,
    };
    number.is_finite().then_some(number)
}

/// A switch sends a flag or a number, and a setting's values are words.
fn spellings(argument: &OscType) -> Option<Vec<String>> {
    if let OscType::String(text) = argument {
        return Some(vec![text.clone()]);
    }
    let number = number_in(argument)?;
    let words: &[&str] = match number {
        0.0 => &["off", "false", "no"],
        1.0 => &["on", "true", "yes"],
        _ => &[],
    };
    let digits = [number.to_string(), format!("{number:?}")];
    Some(digits.into_iter().chain(words.iter().map(|&word| word.to_owned())).collect())
}

#[cfg(test)]
mod tests {
    use rosc::OscBundle;
    use rosc::OscType::{Bool, Double, Float, Int, Long, Nil};

    use super::*;

    fn message(address: &str, argument: Option<OscType>) -> OscMessage {
        OscMessage { addr: address.to_owned(), args: Vec::from_iter(argument) }
    }

    fn nested(depth: usize) -> Vec<u8> {
        let bundle = |inner, _| OscPacket::Bundle(OscBundle { timetag: (0, 1).into(), content: vec![inner] });
        rosc::encoder::encode(&(0..depth).fold(OscPacket::Message(message("/mpn/next", None)), bundle))
            .unwrap()
    }

    #[test]
    fn a_number_may_come_in_any_type() {
        let request = |address, argument: &OscType| Request::of(&message(address, Some(argument.clone())));
        for zero in [Int(0), Long(0), Float(0.0), Double(-0.0), Bool(false), "0.0".into(), "False".into()] {
            assert_eq!(request("/mpn/signal/door", &zero), Ok(None));
            assert_eq!(request("/mpn/next", &zero), Ok(None));
            assert_eq!(request("/mpn/pause", &zero), Ok(Some(Request::Pause(false))));
        }
        for one in [Int(1), Long(1), Float(1.0), Double(1.0), Bool(true), " 1".into()] {
            assert_eq!(request("/mpn/signal/door", &one), Ok(Some(Request::Signal("door".to_owned()))));
            assert_eq!(request("/mpn/scene", &one), Ok(Some(Request::Scene(1))));
        }
        assert_eq!(request("/mpn/previous", &Nil), Ok(Some(Request::Previous)));
        assert_eq!(request("/mpn/seek", &Float(0.1)), Ok(Some(Request::Seek(Time::millis(100)))));
        for wrong in [Float(f32::NAN), Double(-1.0), "soon".into(), Nil] {
            assert!(request("/mpn/seek", &wrong).unwrap_err().contains("needs a number"));
            assert!(request("/mpn/scene", &wrong).unwrap_err().contains("needs a whole number"));
        }
    }

    #[test]
    fn a_packet_is_taken_whole_or_not_at_all() {
        assert_eq!(messages_in(&nested(8)), Ok(vec![message("/mpn/next", None)]));
        assert!(messages_in(&nested(9)).unwrap_err().contains("nested"));
        assert!(messages_in(&nested(400)).unwrap_err().contains("nested"));
        assert!(messages_in(&nested(500)).unwrap_err().contains("larger"));
        assert!(messages_in(&nested(2)[..50]).unwrap_err().contains("well-formed"));
        assert!(messages_in(b"").unwrap_err().contains("well-formed"));
    }
}
