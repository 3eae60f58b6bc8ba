//! A query with its public setting: all that a server needs to answer, narrate and audit.

use std::sync::Arc;

use super::body::BodyCodec;
use super::header::{Header, RunTag};
use super::validation::{is_consistent, is_genuine};
use crate::engine::error::{Result, Subject, require};
use crate::engine::protocol::exchange::query::Query;
use crate::engine::protocol::exchange::setting::Setting;
use crate::engine::runs::user::User;
use crate::engine::schemes::parameters::PublicParameters;
use crate::engine::schemes::scheme::Scheme;

/// One server's query with the public setting. It has no path to the user's secrets.
#[derive(Clone)]
pub struct ServerQuery {
    pub run: RunTag,
    pub scheme: &'static dyn Scheme,
    pub setting: Arc<Setting>,
    /// The server that the query is for, counted from 0.
    pub server: usize,
    pub query: Arc<Query>,
}

impl ServerQuery {
    /// The user's query for each server that is asked anything, in server order.
    pub fn all(user: &User, run: RunTag) -> impl Iterator<Item = Self> + '_ {
        (0..user.setting.asked_servers()).map(move |server| Self {
            run,
            scheme: user.scheme.expect("a hand-made table is never sent"),
            setting: user.setting.clone(),
            server,
            query: user.queries[server].clone(),
        })
    }

    pub fn parameters(&self) -> PublicParameters {
        PublicParameters::of(self.scheme, &self.setting)
    }

    pub fn pack(&self) -> Vec<u8> {
        let header = Header {
            run: self.run,
            server: self.server,
            parameters: self.parameters(),
        };
        let mut bytes = Vec::new();
        header.write(&mut bytes);
        BodyCodec::new(self.scheme, &self.setting).write(&self.query, &mut bytes);
        bytes
    }

    /// Reads a packed query. It accepts only bytes that [`Self::pack`] can give.
    pub fn unpack(mut bytes: &[u8]) -> Result<Self> {
        let Header {
            run,
            server,
            parameters,
        } = Header::read(&mut bytes)?;
        let (scheme, shape) = (parameters.scheme, parameters.shape);
        let (name, size) = (scheme.about().name, parameters.size()?);
        let asked = scheme.asked_servers(shape);
        require!(
            server < asked && is_consistent(&parameters),
            Exchange,
            "the query's setting contradicts itself; have plt pack it"
        );
        let misfit = || {
            Subject::Exchange.error(format!(
                "the bytes are not a query of {name} at {shape}; send them as plt packed them"
            ))
        };
        // A symbol takes at least a bit, so a short message cannot make us lay out a large table.
        if size.upload > 9.0 * (asked * bytes.len()) as f64 {
            return Err(misfit());
        }
        let setting = parameters.setting()?;
        let query = BodyCodec::new(scheme, &setting).read(bytes);
        let query = query.filter(|query| is_genuine(&setting, &query.functions));
        Ok(Self {
            run,
            scheme,
            server,
            query: Arc::new(query.ok_or_else(misfit)?),
            setting: Arc::new(setting),
        })
    }

    /// Whether the two are the same query to the same server, whatever their run tags.
    pub fn repeats(&self, other: &Self) -> bool {
        self.server == other.server
            && self.parameters() == other.parameters()
            && self.query.same_view(&other.query)
    }
}
