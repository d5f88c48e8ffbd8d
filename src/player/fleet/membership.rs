//! Which broker a player joins, as whom, and the topics that are then its own.

use std::str::FromStr;

use percent_encoding::percent_decode_str;
use url::Url;

pub const PASSWORD_VARIABLE: &str = "MPN_MQTT_PASSWORD";
/// This stands in place of a name in the topics that every sign hears.
const ALL: &str = "all";
const LONGEST_NAME: usize = 100;

pub struct Membership {
    pub broker: Broker,
    pub name: SignName,
    pub sends_pictures: bool,
}

pub struct Broker {
    pub(super) host: String,
    pub(super) port: u16,
    pub(super) has_tls: bool,
    pub(super) user: Option<String>,
    pub(super) password: Option<Vec<u8>>,
}

#[derive(Clone)]
pub struct SignName(String);

/// Whom a message is for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Scope {
    Own,
    All,
}

impl Broker {
    /// No error repeats the URL, since a password may be in it.
    pub fn at(url: &str, password: Option<Vec<u8>>) -> Result<Broker, String> {
        let after_the_scheme = url.split_once("://").map_or(url, |(_, rest)| rest);
        if after_the_scheme.rsplit_once('@').is_some_and(|(login, _)| login.contains(':')) {
            return Err(format!(
                "the URL has a password, which every user of this machine could read; put it in {PASSWORD_VARIABLE}"
            ));
        }
        let malformed =
            || "write the URL as mqtt://HOST or mqtts://USER@HOST:PORT, with nothing after it".to_owned();
        let url = Url::parse(url).map_err(|_| malformed())?;
        let (has_tls, usual_port) = match url.scheme() {
            "mqtt" => (false, 1883),
            "mqtts" => (true, 8883),
            _ => return Err(malformed()),
        };
        let has_more = !["", "/"].contains(&url.path()) || url.query().or(url.fragment()).is_some();
        let host = url.host_str().filter(|_| !has_more).ok_or_else(malformed)?.to_owned();
        let user = percent_decode_str(url.username()).decode_utf8_lossy().into_owned();
        let user = Some(user).filter(|user| !user.is_empty());
        Ok(Broker { host, port: url.port().unwrap_or(usual_port), has_tls, user, password })
    }
}

impl SignName {
    pub(super) fn as_str(&self) -> &str {
        &self.0
    }

    pub(super) fn topic(&self, scope: Scope, rest: &str) -> String {
        format!("mpn/{}/{rest}", if scope == Scope::Own { &self.0 } else { ALL })
    }

    /// The inverse of [`SignName::topic`].
    pub(super) fn read_topic<'a>(&self, topic: &'a str) -> Option<(Scope, &'a str)> {
        match topic.strip_prefix("mpn/")?.split_once('/')? {
            (ALL, rest) => Some((Scope::All, rest)),
            (name, rest) => (name == self.0).then_some((Scope::Own, rest)),
        }
    }
}

impl FromStr for SignName {
    type Err = String;

    fn from_str(name: &str) -> Result<SignName, String> {
        if name == ALL {
            Err("`all` stands for every sign; choose another name".to_owned())
        } else if name.contains(['/', '+', '#']) || name.contains(char::is_control) {
            Err("a name is one level of a topic, so it has no `/`, `+`, `#` or control character".to_owned())
        } else if !(1..=LONGEST_NAME).contains(&name.chars().count()) {
            Err(format!("a name has from 1 to {LONGEST_NAME} characters"))
        } else {
            Ok(SignName(name.to_owned()))
        }
    }
}
