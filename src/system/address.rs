//! Where to listen, as it is typed, and where other machines find this one.

use std::net::{IpAddr, Ipv4Addr, SocketAddr};
use std::str::FromStr;

/// The value of a flag that takes `[ADDRESS:]PORT`. Each flag says what no address means.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ListenAddress {
    address: Option<IpAddr>,
    port: u16,
}

/// The value of a flag that takes `HOST:PORT`. The name is looked up later, since the network may not be up yet.
#[derive(Clone)]
pub struct HostAndPort(pub String);

impl ListenAddress {
    pub fn or_on(self, default: Ipv4Addr) -> SocketAddr {
        SocketAddr::new(self.address.unwrap_or(default.into()), self.port)
    }
}

impl FromStr for ListenAddress {
    type Err = String;

    fn from_str(text: &str) -> Result<ListenAddress, String> {
        let (address, port) = text.trim().rsplit_once(':').unwrap_or(("", text.trim()));
        let Ok(port) = port.parse() else {
            return Err("it must end in a port from 0 to 65535, as in 8080 or 192.168.1.5:8080".to_owned());
        };
        if address.is_empty() {
            return Ok(ListenAddress { address: None, port });
        }
        let address = if address.eq_ignore_ascii_case("localhost") { "127.0.0.1" } else { address };
        match format!("{address}:{port}").parse::<SocketAddr>() {
            Ok(whole) => Ok(ListenAddress { address: Some(whole.ip()), port }),
            Err(_) => Err(format!("`{address}` is no address; write one such as 192.168.1.5 or [fd00::5]")),
        }
    }
}

impl FromStr for HostAndPort {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<HostAndPort, &'static str> {
        let text = text.trim();
        let is_a_host = |host: &str| {
            let is_a_name = host.contains(char::is_alphabetic) && !host.contains([':', '/', ' ']);
            is_a_name || text.parse::<SocketAddr>().is_ok()
        };
        match text.rsplit_once(':') {
            Some((host, port)) if is_a_host(host) && port.parse::<u16>().is_ok_and(|port| port > 0) => {
                Ok(HostAndPort(text.to_owned()))
            }
            _ => Err("write a host and a port, such as 192.168.1.20:8000, desk.local:8000 or [fd00::5]:8000"),
        }
    }
}

/// This machine's address on the network of the room that it is in. Finding it sends nothing.
pub fn on_the_local_network() -> Option<Ipv4Addr> {
    // Tunnels and the bridges of containers have other names, and no phone is on them.
    const LIKELIEST_FIRST: [&str; 4] = ["wl", "en", "eth", "usb"];
    let rank = |name: &str| LIKELIEST_FIRST.iter().take_while(|start| !name.starts_with(**start)).count();
    let usable = interfaces().into_iter().filter(|(_, address)| !address.is_loopback());
    usable.min_by_key(|(name, address)| (address.is_link_local(), rank(name))).map(|(_, address)| address)
}

/// The name and the address of each interface that is connected.
#[cfg(unix)]
fn interfaces() -> Vec<(String, Ipv4Addr)> {
    use nix::net::if_::InterfaceFlags;
    let all = nix::ifaddrs::getifaddrs().into_iter().flatten();
    all.filter(|interface| interface.flags.contains(InterfaceFlags::IFF_RUNNING))
        .filter_map(|interface| Some((interface.interface_name, interface.address?.as_sockaddr_in()?.ip())))
        .collect()
}

/// Windows gives the machine's own addresses for an empty host name, the preferred one first.
#[cfg(not(unix))]
fn interfaces() -> Vec<(String, Ipv4Addr)> {
    let all = std::net::ToSocketAddrs::to_socket_addrs(&("", 0)).into_iter().flatten();
    all.filter_map(|address| match address {
        SocketAddr::V4(address) => Some((String::new(), *address.ip())),
        SocketAddr::V6(_) => None,
    })
    .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_port_may_have_an_address_in_front() {
        for (text, wanted) in [
            ("8080", "0.0.0.0:8080"),
            (":0", "0.0.0.0:0"),
            (" 127.0.0.2:80 ", "127.0.0.2:80"),
            ("LocalHost:80", "127.0.0.1:80"),
            ("[::1]:80", "[::1]:80"),
        ] {
            assert_eq!(
                text.parse::<ListenAddress>().unwrap().or_on(Ipv4Addr::UNSPECIFIED).to_string(),
                wanted
            );
        }
        for (text, wanted) in [
            ("65536", "a port"),
            ("127.0.0.1", "a port"),
            ("talk.pdf", "a port"),
            ("laptop:80", "`laptop` is no address"),
            ("::1", "no address"),
        ] {
            assert!(text.parse::<ListenAddress>().unwrap_err().contains(wanted), "{text}");
        }
    }
}
