//! Several servers' logs side by side, sorted into the runs that they saw together.

use std::collections::{BTreeSet, HashMap};
use std::path::PathBuf;

use itertools::Itertools;

use super::log::{Receipt, ServerLog};
use crate::error::{Result, require};
use crate::files::blame;
use crate::protocol::problem::names::Names;
use crate::schemes::packed::delivery::Delivery;
use crate::schemes::packed::header::RunTag;
use crate::wording::{counted, list};

pub struct Pool {
    logs: Vec<(PathBuf, ServerLog)>,
    /// The oldest first. Each lists its queries, as the place of a log and a place in that log.
    runs: Vec<Vec<(usize, usize)>>,
}

impl Pool {
    pub fn read(paths: &[PathBuf]) -> Result<Self> {
        let logs = paths
            .iter()
            .map(|path| Ok((path.clone(), ServerLog::read(path)?)));
        let logs: Vec<(PathBuf, ServerLog)> = logs.collect::<Result<_>>()?;
        let mut by_tag: HashMap<RunTag, Vec<(usize, usize)>> = HashMap::new();
        for (owner, (_, log)) in logs.iter().enumerate() {
            for (place, receipt) in log.receipts.iter().enumerate() {
                by_tag
                    .entry(receipt.header.run)
                    .or_default()
                    .push((owner, place));
            }
        }
        require!(
            !by_tag.is_empty(),
            Data,
            "no query from plt was logged, and a plain query names no scheme to audit; ask the server with plt run --connect"
        );
        let first = |run: &[(usize, usize)]| &logs[run[0].0].1.receipts[run[0].1];
        // A scheme that asks one server leaves nothing in the others' logs.
        let is_shared = |run: &Vec<(usize, usize)>| {
            let premise = &first(run).header.premise;
            let owners = run.iter().map(|(owner, _)| owner).dedup().count();
            owners >= logs.len().min(premise.scheme.asked_servers(premise.shape))
        };
        let runs = by_tag.into_values().filter(is_shared);
        let runs = runs
            .sorted_by_key(|run| (first(run).time, run[0]))
            .collect_vec();
        require!(
            !runs.is_empty(),
            Data,
            "no run is in all of these logs; give the logs of servers that were asked together"
        );
        Ok(Self { logs, runs })
    }

    pub fn run_count(&self) -> usize {
        self.runs.len()
    }

    fn receipts(&self, run: usize) -> impl Iterator<Item = (&PathBuf, &Receipt)> {
        self.runs[run].iter().map(|&(owner, place)| {
            let (path, log) = &self.logs[owner];
            (path, &log.receipts[place])
        })
    }

    /// The queries of one run, counted from 0.
    pub fn deliveries(&self, run: usize) -> Result<Vec<Delivery>> {
        let unpack = |(path, receipt): (&PathBuf, &Receipt)| {
            receipt
                .delivery()
                .map_err(|error| blame::about(path, error))
        };
        let distinct = self.receipts(run).unique_by(|(_, it)| &it.bytes);
        distinct.map(unpack).collect()
    }

    pub fn names(&self, run: usize) -> &Names {
        let (owner, place) = self.runs[run][0];
        let log = &self.logs[owner].1;
        &log.names[log.receipts[place].start]
    }

    /// What an audit of the `chosen` runs leaves out.
    pub fn notes(&self, chosen: &BTreeSet<usize>) -> Vec<String> {
        let mut notes: Vec<String> = Vec::new();
        if chosen.len() < self.runs.len() {
            notes.push(format!(
                "this is run {} of the {} logged; choose with --run, or take two together with --run 1,2",
                list(chosen.iter().map(|run| run + 1), " and ", 8),
                self.runs.len()
            ));
        }
        for (path, log) in &self.logs {
            let (name, plain) = (path.display(), log.plain_queries);
            notes.extend((plain > 0).then(|| {
                let queries = counted(plain, "plain request");
                format!("{name} also has {queries}, with no scheme to audit")
            }));
            notes.extend(
                log.cut_lines
                    .first()
                    .map(|line| format!("line {line} of {name} is cut short, and was passed over")),
            );
        }
        notes
    }
}
