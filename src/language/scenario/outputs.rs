//! `channels`: the outputs that a sound goes to.

use super::{MOST_OUTPUTS, Outputs, Reader};
use crate::base::diagnostic::Code;
use crate::language::yaml::{Node, Value};

const HINT: &str = "list the outputs, counting from 1, like `channels: [3, 4]`";

impl Reader<'_> {
    pub(super) fn outputs(&mut self, node: &Node) -> Option<Outputs> {
        let items = match &node.value {
            Value::List(items) if !items.is_empty() => &items[..],
            _ => std::slice::from_ref(node),
        };
        let mut indices = Vec::new();
        for item in items {
            match self.integer::<i64>(item, HINT) {
                Some(..=0) => self.wrong(item, "the number of an output, from 1", HINT),
                Some(number) if number > MOST_OUTPUTS as i64 => {
                    let message = format!("there can be at most {MOST_OUTPUTS} outputs");
                    self.complain(Code::Limit, item.span, message, HINT);
                }
                Some(number) if indices.contains(&(number as usize - 1)) => {
                    let hint = format!("for a mono mix on one output, write `channels: [{number}]`");
                    self.complain(Code::BadValue, item.span, format!("output {number} is named twice"), hint);
                }
                Some(number) => indices.push(number as usize - 1),
                None => {}
            }
        }
        (indices.len() == items.len()).then_some(Outputs { indices, span: node.span })
    }
}
