//! A server's identity: its key, certificate and port. A file can keep them across restarts.

use std::io;
use std::path::Path;

use data_encoding::BASE64;
use serde::{Deserialize, Serialize};
use tokio_rustls::TlsAcceptor;

use super::address::Code;
use super::tls;
use crate::engine::error::{Result, Subject, require};
use crate::engine::progress::Progress;
use crate::files::privacy::keep_to_owner;
use crate::files::read::MEBIBYTE;
use crate::files::write::Destination;
use crate::files::{document, errors};

const FORMAT: u32 = 1;

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Identity {
    format: u32,
    /// The port on which the server first listened, so that a restart keeps the whole address.
    pub port: u16,
    pub key: Code,
    /// The TLS certificate, as DER in base 64. `private_key` has the same encoding.
    certificate: String,
    private_key: String,
}

fn der(text: &str) -> Vec<u8> {
    BASE64.decode(text.as_bytes()).unwrap_or_default()
}

impl Identity {
    pub fn fresh(port: u16) -> io::Result<Self> {
        let made = rcgen::generate_simple_self_signed(["plt".into()]).map_err(io::Error::other)?;
        Ok(Self {
            format: FORMAT,
            port,
            key: Code::fresh(),
            certificate: BASE64.encode(made.cert.der()),
            private_key: BASE64.encode(&made.signing_key.serialize_der()),
        })
    }

    pub fn certificate(&self) -> Vec<u8> {
        der(&self.certificate)
    }

    pub fn fingerprint(&self) -> Code {
        Code::fingerprint(&self.certificate())
    }

    pub fn acceptor(&self) -> io::Result<TlsAcceptor> {
        tls::acceptor(&self.certificate(), &der(&self.private_key))
    }

    /// Reads an identity file, or returns `None` if there is none yet. If others could read the
    /// file, makes it private and adds a note to `notes`.
    pub fn read(path: &Path, notes: &mut Vec<String>) -> Result<Option<Self>> {
        if !path.exists() {
            return Ok(None);
        }
        let name = path.display();
        require!(
            path.is_file(),
            Data,
            "{name} is not a regular file; give --identity a file's name"
        );
        let foreign = |cause: &dyn std::fmt::Display| {
            Subject::Data.error(format!(
                "{name} is no server's identity ({cause}); give --identity a new name, and plt makes one"
            ))
        };
        let text = document::read(path, MEBIBYTE)?;
        let identity: Self = document::parse(&text, FORMAT).map_err(|error| foreign(&error))?;
        identity
            .acceptor()
            .map_err(|_| foreign(&"its certificate or private key is damaged"))?;
        let was_open = keep_to_owner(path).map_err(|error| {
            let cause = errors::cause(&error);
            Subject::Data.error(format!(
                "{name} cannot be kept from others ({cause}); use a file of your own"
            ))
        })?;
        notes.extend(was_open.then(|| {
            format!("others could read {name}, and now only you can; if someone may have, delete it for a new identity")
        }));
        Ok(Some(identity))
    }

    /// Writes the identity to a new file, which only its owner can read.
    pub fn write(&self, path: &Path) -> Result<()> {
        let destination = Destination::new(path, false, [])?.secret(true);
        require!(
            !destination.is_standard(),
            Data,
            "an identity is secret; give --identity a file's name"
        );
        let text = toml::to_string(self).expect("it has only numbers and texts");
        let written = destination.write(&Progress::default(), |out| out.write_all(text.as_bytes()));
        written.map_err(|error| Subject::Data.error(error.to_string()))
    }
}
