//! What this user has asked which server, since a server remembers too.
//!
//! The file has only hashes, and lies in the private folder. Its name has its version.

use std::collections::HashSet;
use std::fs::{self, OpenOptions};
use std::io::{self, Write};
use std::path::PathBuf;

use data_encoding::HEXLOWER;
use ring::digest::{Context, SHA256};

use super::fleet::Fleet;
use crate::error::{Result, require};
use crate::network::local::PrivateFolder;

use crate::protocol::roles::user::User;
use crate::schemes::packed::delivery::Delivery;
use crate::schemes::packed::header::RunTag;

const FILE: &str = "asked-1";
/// Past this size the file becomes the older of two, and the one before it is forgotten.
const MAX_BYTES: u64 = 1 << 20;

fn hash(parts: impl IntoIterator<Item = impl AsRef<[u8]>>) -> String {
    let mut hash = Context::new(&SHA256);
    parts.into_iter().for_each(|it| hash.update(it.as_ref()));
    HEXLOWER.encode(&hash.finish().as_ref()[..16])
}

/// What one run adds to the ledger, for each asked server.
pub struct Footprint(Vec<Marks>);

struct Marks {
    /// The server and the run, whatever its tag.
    run: String,
    /// The same with the server's place in that run.
    place: String,
    /// The server and the demand, if the scheme needs V to be secret.
    demand: Option<String>,
}

impl Footprint {
    pub fn of(fleet: &Fleet, user: &User) -> Self {
        let run = hash(Delivery::all(user, RunTag([0; 8])).map(|it| it.pack()));
        let demand = user.setting().rests_on_coefficients().then(|| {
            // Any other basis of the same rows asks the same.
            let demand = user.demand();
            let span = demand.matrix().echelon(demand.field()).0;
            let support = demand.support().iter().map(|&message| message as u64);
            hash(
                support
                    .chain(span.entries().iter().copied())
                    .map(u64::to_le_bytes),
            )
        });
        let asked = fleet.members().iter().take(user.setting().asked_servers());
        let marks = asked.enumerate().map(|(place, member)| {
            let server = member.address.fingerprint.to_string();
            Marks {
                run: hash([&server, &run]),
                place: hash([&server, &run, &place.to_string()]),
                demand: demand.as_ref().map(|demand| hash([&server, demand])),
            }
        });
        Self(marks.collect())
    }
}

#[derive(Clone)]
pub struct Ledger {
    newer: PathBuf,
    older: PathBuf,
}

impl Ledger {
    /// Or why there can be none.
    pub fn of_user() -> Result<Self, String> {
        PrivateFolder::of_user()
            .map(|folder| Self::new(&folder))
            .map_err(|error| error.to_string())
    }

    pub fn new(folder: &PrivateFolder) -> Self {
        Self {
            newer: folder.file(FILE),
            older: folder.file(&format!("{FILE}.old")),
        }
    }

    /// The servers, counted from 0, that have had this demand before. Refuses to give a server the
    /// query that another had, as replaying a seed with the addresses in another order would.
    pub fn check(&self, footprint: &Footprint) -> Result<Vec<usize>> {
        let texts = [&self.older, &self.newer].map(|it| fs::read_to_string(it).unwrap_or_default());
        let known: HashSet<&str> = texts.iter().flat_map(|text| text.lines()).collect();
        let is_known = |mark: &str| known.contains(mark);
        let mut repeated: Vec<usize> = Vec::new();
        for (server, marks) in footprint.0.iter().enumerate() {
            require!(
                !is_known(&marks.run) || is_known(&marks.place),
                Servers,
                "server {} has had another query of this very run, and could learn W from the two; give the addresses in their earlier order, or use another seed",
                server + 1
            );

            // The very same query tells a server nothing new.
            let is_repeat =
                !is_known(&marks.place) && marks.demand.as_deref().is_some_and(is_known);
            repeated.extend(is_repeat.then_some(server));
        }
        Ok(repeated)
    }

    /// Comes before the sending, since a server may get a query and never answer it.
    pub fn record(&self, footprint: &Footprint) -> io::Result<()> {
        if fs::metadata(&self.newer).is_ok_and(|found| found.len() > MAX_BYTES) {
            fs::rename(&self.newer, &self.older)?;
        }
        let marks = footprint.0.iter();
        let marks = marks.flat_map(|it| [&it.place, &it.run].into_iter().chain(&it.demand));
        let lines: String = marks.map(|mark| format!("{mark}\n")).collect();
        let mut file = OpenOptions::new()
            .append(true)
            .create(true)
            .open(&self.newer)?;
        file.write_all(lines.as_bytes())
    }
}
