//! Reads the text of one message of a `send`.

use super::filling::FilledText;
use crate::base::diagnostic::quoted;
use crate::base::message::{Argument, Message};

/// Few devices take a longer one.
const LONGEST: usize = 4096;
/// Each opening quotation mark, with the one that closes it.
const QUOTES: [(char, char); 4] = [('"', '"'), ('\'', '\''), ('“', '”'), ('‘', '’')];
pub const HINT: &str = "write an address and then its arguments, like `/lights/house 0.1`";

/// What is wrong, and how to mend it.
type Fault = (String, &'static str);

/// What is filled into a word stays in that word, spaces and all. One hole alone stands for a whole message.
pub fn read(words: &FilledText) -> Result<Message, Fault> {
    if let Some(filling) = words.only_filling() {
        return read(&FilledText::plain(filling.text.clone()));
    }
    let text = words.text();
    if text.len().max(words.written.len()) > LONGEST {
        return Err((format!("this message is longer than {LONGEST} bytes"), "send several shorter ones"));
    }
    if text.contains('\0') {
        return Err(("a message cannot hold a null character".to_owned(), "remove it"));
    }
    let masked = words.masked();
    let (address, mut rest) = first_word(masked.trim());
    let mut message = Message { address: checked_address(words.unmasked(address))?, arguments: Vec::new() };
    while !rest.is_empty() {
        let (argument, after) = first_argument(rest, words)?;
        message.arguments.push(argument);
        rest = after;
    }
    Ok(message)
}

fn first_word(text: &str) -> (&str, &str) {
    text.split_once(char::is_whitespace).map_or((text, ""), |(word, rest)| (word, rest.trim_start()))
}

fn checked_address(address: String) -> Result<String, Fault> {
    let is_barred = |letter: char| letter.is_whitespace() || letter.is_control() || letter == '#';
    if !address.starts_with('/') {
        Err((format!("expected an OSC address, which begins with `/`, found {}", quoted(&address)), HINT))
    } else if address.contains(is_barred) || (address.contains(',') && !address.contains('{')) {
        Err((format!("the address {} has a space, a comma or a `#` in it", quoted(&address)), HINT))
    } else {
        Ok(address)
    }
}

fn first_argument<'t>(text: &'t str, words: &FilledText) -> Result<(Argument, &'t str), Fault> {
    let Some((inside, closing)) =
        QUOTES.iter().find_map(|&(open, close)| Some((text.strip_prefix(open)?, close)))
    else {
        let (word, rest) = first_word(text);
        return Ok((unquoted(words.unmasked(word))?, rest));
    };
    // An apostrophe in a word closes nothing.
    let mut ends =
        inside.match_indices(closing).map(|(at, mark)| (&inside[..at], &inside[at + mark.len()..]));
    match ends.find(|(_, rest)| rest.is_empty() || rest.starts_with(char::is_whitespace)) {
        Some((word, rest)) => Ok((Argument::Word(words.unmasked(word)), rest.trim_start())),
        None => Err((
            format!("the quotation {} is not closed", quoted(&words.unmasked(text))),
            "close it, and put a space before the next argument",
        )),
    }
}

fn unquoted(word: String) -> Result<Argument, Fault> {
    let number = word.trim().replace('\u{2212}', "-");
    let digits = number.strip_prefix(['-', '+']).unwrap_or(&number);
    let is_numeric = digits.contains(|letter: char| letter.is_ascii_digit())
        && digits.chars().all(|letter| letter.is_ascii_digit() || ".,".contains(letter));
    let too_large =
        || (format!("{} is too large for OSC", quoted(&word)), "to send it as a word, put it in quotes");
    if !is_numeric {
        Ok(Argument::Word(word))
    } else if digits.contains(',') {
        let hint =
            "write a point in a decimal, and only spaces between arguments; for a word, put it in quotes";
        Err((format!("the number {} has a comma", quoted(&word)), hint))
    } else if !digits.contains('.') {
        number.parse().map(Argument::Whole).map_err(|_| too_large())
    } else {
        match number.parse::<f64>() {
            Ok(decimal) if decimal.abs() > f32::MAX.into() => Err(too_large()),
            Ok(decimal) => Ok(Argument::Decimal(decimal)),
            Err(_) => Ok(Argument::Word(word)),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::message::Argument::{Decimal, Whole};
    use crate::language::filling::Filling;

    /// Each hole is filled with its own name.
    fn filled(text: &str) -> Result<Message, Fault> {
        let mut words = FilledText::plain(text.into());
        words.fill(|name| Some(Filling { text: name.into(), span: None }));
        read(&words)
    }

    fn word(text: &str) -> Argument {
        Argument::Word(text.to_owned())
    }

    #[test]
    fn each_argument_has_the_type_that_it_is_written_in() {
        for (text, arguments) in [
            (" /a ", vec![]),
            ("/a 1  1.0\t−.5 +7", vec![Whole(1), Decimal(1.0), Decimal(-0.5), Whole(7)]),
            ("/a nan 1e3 10.0.0.1 it's", ["nan", "1e3", "10.0.0.1", "it's"].map(word).into()),
            ("/a \"1\" 'it's on' “a b” \"\"", ["1", "it's on", "a b", ""].map(word).into()),
            ("/${a} ${two \"words} ${0.5} '${3}'", vec![word("two \"words"), Decimal(0.5), word("3")]),
            ("${/a 1 b}", vec![Whole(1), word("b")]),
        ] {
            assert_eq!(filled(text), Ok(Message { address: "/a".to_owned(), arguments }), "{text}");
        }
    }

    #[test]
    fn what_could_be_misread_is_refused() {
        for (text, fault) in [
            ("", "begins with `/`"),
            ("lights 1", "begins with `/`"),
            ("/${a b} 1", "has a space"),
            ("/a, 1", "a comma"),
            ("/a 0,5", "has a comma"),
            ("/a 'b c", "not closed"),
            ("/a 99999999999999999999", "too large"),
            ("/a b\0c", "null"),
            (&"/a".repeat(3000), "longer than"),
        ] {
            assert!(filled(text).unwrap_err().0.contains(fault), "{text}");
        }
    }
}
