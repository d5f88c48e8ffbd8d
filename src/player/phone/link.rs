//! The port that the page is served on, and the address that opens it.

use std::io::ErrorKind;
use std::net::{Ipv4Addr, SocketAddr, TcpListener};

use crate::base::terminal::warn;
use crate::player::Unplayable;
use crate::system::address::{self, ListenAddress};

pub struct PhoneLink {
    /// Whoever knows this can steer the show.
    pub url: String,
    pub(super) secret: String,
    pub(super) listener: TcpListener,
}

impl PhoneLink {
    pub fn open(address: ListenAddress) -> Result<PhoneLink, Unplayable> {
        let wanted = address.or_on(Ipv4Addr::UNSPECIFIED);
        let refused = |error: std::io::Error| {
            let cause = match error.kind() {
                ErrorKind::AddrInUse => "the port is taken; port 0 picks a free one".to_owned(),
                ErrorKind::AddrNotAvailable => {
                    "this machine has no such address; give only a port".to_owned()
                }
                ErrorKind::PermissionDenied => "that is not allowed; try a port above 1023".to_owned(),
                _ => error.to_string(),
            };
            Unplayable(format!("cannot listen for a phone on {wanted}: {cause}"))
        };
        let listener = TcpListener::bind(wanted).map_err(refused)?;
        let address = reachable(listener.local_addr().map_err(refused)?);
        let mut bytes = [0; 16];
        getrandom::fill(&mut bytes).map_err(|error| Unplayable(format!("cannot make a secret: {error}")))?;
        let secret = format!("{:032x}", u128::from_be_bytes(bytes));
        Ok(PhoneLink { url: format!("http://{address}/{secret}/"), secret, listener })
    }
}

fn reachable(bound: SocketAddr) -> SocketAddr {
    if !bound.ip().is_unspecified() {
        return bound;
    }
    let address = address::on_the_local_network().unwrap_or_else(|| {
        warn("this machine is on no network, so no phone can reach it; join the phone's, and start again");
        Ipv4Addr::LOCALHOST
    });
    (address, bound.port()).into()
}
