//! An observation made of nothing but what real servers received.

use itertools::Itertools;

use super::observation::Observation;
use super::posterior::Audit;
use crate::error::{Result, Subject, require};
use crate::progress::Progress;
use crate::schemes::packed::delivery::Delivery;

impl Observation {
    /// A server cannot tell whether V was typed, so where that matters it tries both suppositions.
    /// Real queries need not be of one demand, and then there is no posterior.
    pub fn audit_as_received(self, progress: &Progress) -> Result<Audit> {
        let matters = self.expects_small || self.setting.rests_on_coefficients();
        let audit = self.expecting_small(matters).audit(progress)?;
        require!(
            audit.is_sample() || audit.remaining() > 0,
            Exchange,
            "no one demand explains these queries, so they ask for different things; audit each alone"
        );
        Ok(audit)
    }

    /// Takes the queries of each run. A run that was merely sent again counts once.
    pub fn of_deliveries(runs: &[Vec<Delivery>]) -> Result<Self> {
        let first = runs.iter().flatten().next();
        let first = first.ok_or_else(|| Subject::Exchange.error("there is no query to audit"))?;
        let premise = first.premise();
        require!(
            runs.iter().flatten().all(|it| it.premise() == premise),
            Exchange,
            "only queries of the same scheme and sizes can be audited together; choose others"
        );
        let mut distinct: Vec<Vec<&Delivery>> = Vec::new();
        for run in runs {
            let run: Vec<&Delivery> = run.iter().sorted_by_key(|it| it.server).collect();
            let agree = |(one, next): (&&Delivery, &&Delivery)| {
                one.server != next.server && one.query.functions == next.query.functions
            };
            require!(
                run.iter().tuple_windows().all(agree),
                Exchange,
                "these queries have the tag of one run, but no one run would send them; choose others"
            );
            let is_resent = |earlier: &Vec<&Delivery>| {
                run.iter()
                    .all(|it| earlier.iter().any(|other| it.repeats(other)))
            };
            if !distinct.iter().any(is_resent) {
                distinct.push(run);
            }
        }
        let sighting =
            |run: &Vec<&Delivery>| run.iter().map(|it| (it.server, it.query.clone())).collect();
        Ok(Self::of_sightings(
            first.scheme,
            first.setting.clone(),
            distinct.iter().map(sighting).collect(),
        ))
    }
}
