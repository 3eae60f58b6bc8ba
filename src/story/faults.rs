//! What a run promises against silent and lying servers, and what came of them, in words.

use super::walkthrough::Walkthrough;
use crate::engine::protocol::exchange::setting::Setting;
use crate::engine::protocol::problem::tolerance::Tolerance;
use crate::engine::protocol::roles::conduct::Conduct;
use crate::engine::wording::{count, counted, sentence, servers_named};

impl Conduct {
    /// The label on a faulty server's frame, or `None` for an honest server.
    pub fn label(self) -> Option<&'static str> {
        match self {
            Self::Honest => None,
            Self::Silent => Some("SILENT"),
            Self::Lying => Some("LYING"),
        }
    }
}

impl Setting {
    /// A sentence on the faults that the run tolerates, or `None` if it has no spare servers.
    pub fn fault_claim(&self) -> Option<String> {
        let Tolerance { silent, lying, .. } = self.shape.tolerance();
        let limit = "More liars who work together can force a wrong one.";
        match (silent, lying) {
            (0, 0) => None,
            (_, 0) => Some(format!(
                "The result arrives if at most U = {silent} of the servers are silent."
            )),
            (0, _) => Some(format!(
                "The result is right if at most B = {lying} of the servers lie. {limit}"
            )),
            _ => Some(format!(
                "The result is right if at most U = {silent} of the servers are silent and B = {lying} more lie. {limit}"
            )),
        }
    }

    /// A sentence on how far a user with no database to check against can trust the result.
    pub fn unchecked(&self) -> String {
        match self.shape.tolerance().lying {
            0 => "The result is not checked: you have no database, and a server that lies can make it wrong.".into(),
            liars => format!("You have no database, but the spare answers agree: the result is right unless more than B = {liars} lied."),
        }
    }
}

impl Walkthrough {
    /// Sentences naming the silent and lying servers that the answers alone reveal to the user.
    pub fn found_faults(&self) -> Vec<String> {
        let (silent, lying) = (self.run.silent(), &self.run.lying);
        let silent =
            (!silent.is_empty()).then(|| format!("{} gave no answer", servers_named(&silent)));
        let lying = (!lying.is_empty()).then(|| {
            format!(
                "{} lied, and the other answers show it",
                servers_named(lying)
            )
        });
        silent
            .iter()
            .chain(&lying)
            .map(|clause| sentence(clause))
            .collect()
    }

    /// A warning for each server that the result had to do without, with the reason.
    pub fn fault_warnings(&self) -> Vec<String> {
        let absences = self
            .links
            .iter()
            .flat_map(|sender| sender.absences())
            .map(|error| error.to_string());
        let liars = self.run.lying.iter().map(|&server| {
            let place = self
                .links
                .iter()
                .map(|sender| format!(" ({})", sender.links()[server].place));
            format!(
                "server {}{} lied, and its answer was set aside",
                server + 1,
                String::from_iter(place)
            )
        });
        liars
            .chain(absences)
            .map(|fault| format!("warning: {fault}"))
            .collect()
    }

    /// A clause on why the result is missing or wrong, or `None` if no fault is known.
    pub fn trouble(&self) -> Option<String> {
        let (run, tolerance) = (&self.run, self.setting().shape.tolerance());
        let of_all = |symbols: usize| {
            format!(
                "{} of the result's {}",
                count(symbols),
                counted(run.wanted(), "symbol")
            )
        };
        Some(
            match (&run.failure, run.mismatches().filter(|&wrong| wrong > 0)) {
                (Some(_), _) if tolerance.spare() == 0 => format!(
                    "{} gave no answer, which loses {}",
                    servers_named(&run.silent()),
                    of_all(run.lost())
                ),
                (Some((error, _)), _) => format!(
                    "there is no result: {}",
                    error.to_string().split(';').next()?
                ),
                (None, Some(wrong)) if !self.conducts.contains(&Conduct::Lying) => format!(
                    "direct computation differs in {}; this is a fault in plt, so please report it",
                    of_all(wrong)
                ),
                (None, Some(wrong)) if tolerance.lying == 0 => format!(
                    "a lie has spoilt {}, and nothing in the answers warns the user",
                    of_all(wrong)
                ),
                (None, Some(wrong)) => format!(
                    "more than B = {} servers lied, which spoilt {}",
                    tolerance.lying,
                    of_all(wrong)
                ),
                (None, None) => return None,
            },
        )
    }
}
