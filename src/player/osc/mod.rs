//! Open Sound Control over UDP: requests come in, and the messages of `send` go out.

mod listener;
mod request;
mod sender;

pub use listener::OscListener;
pub use sender::OscSender;
