//! Why a broker cannot be joined, in words that say what to do.

use std::io;

use rumqttc::tokio_rustls::rustls;
use rumqttc::{ConnectReturnCode, ConnectionError, StateError, TlsError};

use super::membership::PASSWORD_VARIABLE;

pub struct Trouble {
    pub cause: String,
    /// Waiting will not mend it, so it is worth a warning even after one that the broker was away.
    pub is_a_refusal: bool,
}

impl Trouble {
    pub fn of(cause: impl ToString) -> Trouble {
        Trouble { cause: cause.to_string(), is_a_refusal: false }
    }

    pub fn silence() -> Trouble {
        Trouble::of("it does not answer")
    }

    fn refusal(cause: String) -> Trouble {
        Trouble { cause, is_a_refusal: true }
    }
}

impl From<ConnectionError> for Trouble {
    fn from(error: ConnectionError) -> Trouble {
        use ConnectReturnCode::{
            BadUserNamePassword, NotAuthorized, RefusedProtocolVersion, UnsupportedProtocolVersion,
        };
        match error {
            ConnectionError::Io(error) => Trouble::of(error),
            ConnectionError::Tls(error) => error.into(),
            ConnectionError::Timeout(_) | ConnectionError::MqttState(StateError::AwaitPingResp) => {
                Trouble::silence()
            }
            ConnectionError::ConnectionRefused(BadUserNamePassword | NotAuthorized) => {
                Trouble::refusal(format!(
                    "it refuses the user or the password, which go in the URL and in {PASSWORD_VARIABLE}"
                ))
            }
            ConnectionError::ConnectionRefused(RefusedProtocolVersion | UnsupportedProtocolVersion) => {
                Trouble::refusal("it does not speak MQTT 5".to_owned())
            }
            ConnectionError::ConnectionRefused(code) => {
                Trouble::refusal(format!("it refuses, with {code:?}"))
            }
            ConnectionError::MqttState(StateError::ConnectionAborted) => {
                Trouble::of("it has closed the connection")
            }
            ConnectionError::MqttState(error) => Trouble::of(error),
            other => Trouble::of(other),
        }
    }
}

impl From<TlsError> for Trouble {
    fn from(error: TlsError) -> Trouble {
        const HINT: &str = "SSL_CERT_FILE can name the certificate of an authority of your own";
        let is_of_the_certificate = |error: &io::Error| {
            matches!(
                error.get_ref().and_then(|inner| inner.downcast_ref()),
                Some(rustls::Error::InvalidCertificate(_))
            )
        };
        match error {
            TlsError::Io(error) if is_of_the_certificate(&error) => {
                Trouble::refusal(format!("it is not trusted ({error}); {HINT}"))
            }
            TlsError::Io(error) => Trouble::of(format!("TLS fails ({error})")),
            TlsError::NativeCerts(errors) => {
                let causes = Vec::from_iter(errors.iter().map(ToString::to_string)).join(", ");
                Trouble::refusal(format!("the certificates to trust cannot be read ({causes})"))
            }
            other => Trouble::refusal(other.to_string()),
        }
    }
}
