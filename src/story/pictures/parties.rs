//! Who knows what: the user, the servers, what has passed between them, and the plan.

use crate::engine::protocol::roles::conduct::Conduct;
use crate::network::link_state::ServerLink;
use crate::story::notation::formula::Formula;

/// One server, with what it has been sent and has returned so far.
pub struct Party {
    pub server: usize,
    pub conduct: Conduct,
    pub received: Option<String>,
    pub returned: Option<String>,
    /// The connection to the server, if it is a real one.
    pub link: Option<ServerLink>,
}

pub struct Parties {
    /// What the protocol is for. Only the user's first step says it.
    pub purpose: Option<&'static str>,
    pub headline: Formula,
    pub servers: Vec<Party>,
    /// How many servers are not drawn.
    pub others: usize,
    /// The names of the messages that every server holds, cut short if there are many.
    pub messages: Vec<Formula>,
    /// The secrets that the user has by this step, or `None` in a server's view.
    pub secrets: Option<Vec<&'static str>>,
    /// What is assumed of the servers, in a few words.
    pub assumption: String,
    /// Each part of the plan, and whether it is the one under way. Empty if it is not to be shown.
    pub plan: Vec<(String, bool)>,
}
