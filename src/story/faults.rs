//! What a run promises against silent and lying servers, and what came of them, in words.

use itertools::Itertools;

use super::walkthrough::Walkthrough;
use crate::engine::protocol::exchange::setting::Setting;
use crate::engine::protocol::problem::tolerance::Tolerance;
use crate::engine::protocol::roles::conduct::Conduct;
use crate::engine::protocol::roles::decoder::no_agreement;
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

    /// With real servers: whether the data may be old, and each server that the result did without.
    pub fn fault_warnings(&self) -> Vec<String> {
        let Some(sender) = &self.links else {
            return Vec::new();
        };
        let liar = |&server: &usize| {
            let (number, place) = (server + 1, &sender.links()[server].place);
            format!("warning: server {number} ({place}) lied, and its answer was set aside")
        };
        let (doubt, failures) = sender.warnings();
        let liars = self.run.lying.iter().map(liar);
        doubt.into_iter().chain(liars).chain(failures).collect()
    }

    /// Names the servers that were made silent or lying, as in `servers 1, 2 silent; server 3 lying`.
    pub fn faulty_servers(&self) -> String {
        let kinds = [(Conduct::Silent, "silent"), (Conduct::Lying, "lying")];
        let named = kinds.into_iter().filter_map(|(conduct, word)| {
            let servers = Vec::from_iter(self.conducts.iter().positions(|it| *it == conduct));
            (!servers.is_empty()).then(|| format!("{} {word}", servers_named(&servers)))
        });
        named.format("; ").to_string()
    }

    /// A clause on why the result is missing or wrong, or `None` if no fault is known.
    pub fn trouble(&self) -> Option<String> {
        let (run, shape) = (&self.run, self.setting().shape);
        let tolerance = shape.tolerance();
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
                (Some(_), _) => format!(
                    "there is no result: {} ({})",
                    no_agreement(shape, shape.servers() - run.silent().len()),
                    self.faulty_servers()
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
                (None, None) => format!(
                    "the file's own weights differ in {}; this is a fault in plt, so please report it",
                    counted(
                        self.weight_check.filter(|check| check.wrong > 0)?.wrong,
                        "number"
                    )
                ),
            },
        )
    }
}
