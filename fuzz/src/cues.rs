//! What comes in by OSC, and the text of what goes out.

#[path = "../../src/language/filling.rs"]
pub mod filling;
#[path = "../../src/language/message.rs"]
pub mod message;
#[path = "../../src/player/osc/request.rs"]
pub mod request;
