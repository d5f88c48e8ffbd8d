//! `--lead` and `--follow` of `mpn play`

use super::failure::Failure;
use crate::player::{LeadersPort, Pairing, Secret};
use crate::system::address::{HostAndPort, ListenAddress};
use crate::system::console;

#[derive(clap::Args)]
pub struct PairingFlags {
    /// Keep other players of this show in step; beyond this machine, set MPN_SECRET
    #[arg(long, value_name = "[ADDRESS:]PORT")]
    lead: Option<ListenAddress>,
    /// Play in step with the leader there, and send it every press
    #[arg(long, value_name = "HOST:PORT", conflicts_with = "lead")]
    follow: Option<HostAndPort>,
}

impl PairingFlags {
    pub fn follows(&self) -> bool {
        self.follow.is_some()
    }

    pub fn open(self, has_input: bool) -> Result<Option<Pairing>, Failure> {
        let words = std::env::var_os("MPN_SECRET").unwrap_or_default();
        // A file of variables that was saved on Windows leaves a carriage return at the end.
        let words = words.as_encoded_bytes().trim_ascii();
        let secret = (!words.is_empty()).then(|| Secret::new(words));
        match (self.lead, self.follow) {
            (Some(address), _) => {
                let port = LeadersPort::open(address, secret).map_err(|error| Failure::Usage(error.0))?;
                console::ERR.print(&format!("leading: {}\n", port.address));
                Ok(Some(Pairing::Lead(port)))
            }
            (None, Some(_)) if has_input => Err(Failure::Usage(
                "a follower plays its leader's presses; give --input to the leader".to_owned(),
            )),
            (None, leader) => Ok(leader.map(|leader| Pairing::Follow(leader, secret.unwrap_or_default()))),
        }
    }
}
