//! The value of a CSS calculation without units, such as `clamp(0, r + 10, 255)`.

/// Brackets are read by recursion.
const DEEPEST_NESTING: usize = 32;

/// The value of the number, name or call that `text` begins with, and the text after it.
pub fn leading_value<'a>(text: &'a str, names: &[(&str, f32)]) -> Option<(f32, &'a str)> {
    let mut calculation = Calculation { rest: text, names };
    Some((calculation.operand(0)?, calculation.rest))
}

struct Calculation<'a, 'b> {
    rest: &'a str,
    names: &'b [(&'b str, f32)],
}

impl Calculation<'_, '_> {
    fn sum(&mut self, depth: usize) -> Option<f32> {
        let mut sum = self.product(depth)?;
        loop {
            if self.takes('+') {
                sum += self.product(depth)?;
            } else if self.takes('-') {
                sum -= self.product(depth)?;
            } else {
                return Some(sum);
            }
        }
    }

    fn product(&mut self, depth: usize) -> Option<f32> {
        let mut product = self.operand(depth)?;
        loop {
            if self.takes('*') {
                product *= self.operand(depth)?;
            } else if self.takes('/') {
                product /= self.operand(depth)?;
            } else {
                return Some(product);
            }
        }
    }

    fn operand(&mut self, depth: usize) -> Option<f32> {
        let text = self.rest.trim_start();
        self.rest = text.trim_start_matches(|c: char| c.is_ascii_alphabetic());
        let name = &text[..text.len() - self.rest.len()];
        if let Some(arguments) = self.rest.strip_prefix('(').filter(|_| depth < DEEPEST_NESTING) {
            self.rest = arguments;
            self.call(name, depth + 1)
        } else if name.is_empty() {
            self.number()
        } else {
            self.names.iter().find(|(known, _)| *known == name).map(|&(_, value)| value)
        }
    }

    fn call(&mut self, function: &str, depth: usize) -> Option<f32> {
        let mut arguments = vec![self.sum(depth)?];
        while self.takes(',') {
            arguments.push(self.sum(depth)?);
        }
        if !self.takes(')') {
            return None;
        }
        match (function, &arguments[..]) {
            ("" | "calc", &[value]) => Some(value),
            ("clamp", &[least, value, most]) => Some(value.min(most).max(least)),
            ("min", _) => arguments.into_iter().reduce(f32::min),
            ("max", _) => arguments.into_iter().reduce(f32::max),
            _ => None,
        }
    }

    fn number(&mut self) -> Option<f32> {
        // A sign belongs to a number only at its start, or at that of its exponent.
        let mut previous = 'e';
        let after = self.rest.trim_start_matches(|c: char| {
            let belongs = c.is_ascii_digit() || ".e".contains(c) || ("+-".contains(c) && previous == 'e');
            previous = c;
            belongs
        });
        let number = self.rest[..self.rest.len() - after.len()].parse().ok()?;
        self.rest = after;
        Some(number)
    }

    fn takes(&mut self, sign: char) -> bool {
        let after = self.rest.trim_start().strip_prefix(sign);
        self.rest = after.unwrap_or(self.rest);
        after.is_some()
    }
}
