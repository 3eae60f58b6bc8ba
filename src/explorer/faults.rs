//! Making a server silent or lying while the explorer runs, and curing that.

use super::action::Action;
use super::effect::Effect;
use super::message::Message;
use super::task::Task;
use crate::engine::wording::sentence;
use crate::scenario::Session;

pub fn handle(action: Action, session: &Session) -> Effect {
    let scenario = &session.scenario;
    match action {
        _ if session.remote.is_some() => Effect::say(
            "These servers are real. Stop one, or press L on its screen to make it lie; e sets how many you tolerate.",
        ),
        Action::Pick(server) if server < scenario.servers => {
            Effect::start(Task::Fault(scenario.with_next_conduct(server)))
        }
        Action::Pick(server) => Effect::say(format!(
            "There is no server {}; e adds servers.",
            server + 1
        )),
        _ if session.walk.trouble().is_some() => Effect::start(Task::Fault(session.cured())),
        _ => Effect::say(
            "The result is whole, so there is nothing to cure. A server's number makes it silent, then lying.",
        ),
    }
}

/// The message that tells how the servers' faults affect the result, and offers a cure if needed.
pub fn report(session: &Session) -> Message {
    let (walk, cured) = (&session.walk, session.cured());
    match walk.trouble() {
        Some(trouble) => Message::alarm(format!(
            "{} Press C for the cure: {} servers, some of them spare.",
            sentence(&trouble),
            cured.servers
        )),
        None if session.scenario.faults.is_empty() => {
            Message::calm("Every server is honest again.")
        }
        None if walk.found_faults().is_empty() => {
            Message::calm("The result is right: nothing that it needs was touched.")
        }
        None => Message::calm(format!(
            "The spare servers make up for it: the result is right, at a rate of {}.",
            walk.run.rate().brief()
        )),
    }
}
