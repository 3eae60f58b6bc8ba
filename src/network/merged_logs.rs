//! Several servers' logs side by side, sorted into the runs that they saw.

use std::collections::{BTreeSet, HashMap};
use std::path::PathBuf;

use itertools::Itertools;

use super::log::{LogEntry, ServerLog};
use crate::engine::error::{Result, require};
use crate::engine::packed::header::RunTag;
use crate::engine::packed::server_query::ServerQuery;
use crate::engine::protocol::problem::database::Names;
use crate::engine::wording::{counted, list};

/// The most earlier runs that a run is compared with. `MAX_EARLIER_BYTES` limits their total size.
const MAX_EARLIER: usize = 256;
const MAX_EARLIER_BYTES: usize = 64 << 20;

/// The queries from one sending of a run, each as (index of the log, index of the entry in it).
type Sending = Vec<(usize, usize)>;

pub struct MergedLogs {
    logs: Vec<(PathBuf, ServerLog)>,
    /// Every sending found in any of the logs, the oldest first.
    sendings: Vec<Sending>,
    /// The indices of the sendings found in every log that should have them. Only these are runs.
    runs: Vec<usize>,
}

impl MergedLogs {
    pub fn read(paths: &[PathBuf]) -> Result<Self> {
        let logs = paths
            .iter()
            .map(|path| Ok((path.clone(), ServerLog::read(path)?)));
        let logs: Vec<(PathBuf, ServerLog)> = logs.collect::<Result<_>>()?;
        // A resent run keeps its tag, so its n-th copy in one log goes with its n-th in another.
        let mut by_tag: HashMap<(RunTag, usize), Sending> = HashMap::new();
        for (owner, (_, log)) in logs.iter().enumerate() {
            let mut seen: HashMap<RunTag, usize> = HashMap::new();
            for (place, logged) in log.entries.iter().enumerate() {
                let times = seen.entry(logged.header.run).or_default();
                *times += 1;
                by_tag
                    .entry((logged.header.run, *times))
                    .or_default()
                    .push((owner, place));
            }
        }
        require!(
            !by_tag.is_empty(),
            Data,
            "no query from plt was logged whole, and a plain query names no scheme to audit; ask the server with plt run --connect"
        );
        let first = |sending: &Sending| &logs[sending[0].0].1.entries[sending[0].1];
        let sendings = by_tag
            .into_values()
            .sorted_by_key(|it| (first(it).time, it[0]))
            .collect_vec();
        // A scheme that asks one server leaves nothing in the others' logs.
        let is_shared = |sending: &Sending| {
            let parameters = &first(sending).header.parameters;
            sending.len()
                >= logs
                    .len()
                    .min(parameters.scheme.asked_servers(parameters.shape))
        };
        let runs = sendings.iter().positions(is_shared).collect_vec();
        require!(
            !runs.is_empty(),
            Data,
            "no run is in all of these logs; give the logs of servers that were asked together"
        );
        Ok(Self {
            logs,
            sendings,
            runs,
        })
    }

    pub fn run_count(&self) -> usize {
        self.runs.len()
    }

    /// The number of sendings in any of the logs, whether or not they are runs.
    pub fn sending_count(&self) -> usize {
        self.sendings.len()
    }

    fn entries(&self, sending: usize) -> impl Iterator<Item = &LogEntry> {
        self.sendings[sending]
            .iter()
            .map(|&(owner, place)| &self.logs[owner].1.entries[place])
    }

    /// Two lists of sendings, each with the latest first: those of the `chosen` runs (counted from
    /// 0), and the others before the last chosen run.
    pub fn history(&self, chosen: &BTreeSet<usize>) -> [Vec<usize>; 2] {
        let chosen = chosen.iter().rev().map(|&run| self.runs[run]).collect_vec();
        let mut bytes = 0;
        let earlier = (0..chosen[0]).rev().filter(|it| !chosen.contains(it));
        let earlier = earlier.take(MAX_EARLIER).take_while(|&sending| {
            let has_room = bytes < MAX_EARLIER_BYTES;
            bytes += self
                .entries(sending)
                .map(|it| it.bytes.len())
                .sum::<usize>();
            has_room
        });
        let earlier = earlier.collect_vec();
        [chosen, earlier]
    }

    pub fn queries(&self, sending: usize) -> Result<Vec<ServerQuery>> {
        let distinct = self.entries(sending).unique_by(|it| &it.bytes);
        distinct.map(|it| ServerQuery::unpack(&it.bytes)).collect()
    }

    /// A sending's name in messages: `run 2`, or its line in a log if it has no run number.
    pub fn label(&self, sending: usize) -> String {
        let (owner, place) = self.sendings[sending][0];
        let (path, log) = &self.logs[owner];
        match self.runs.binary_search(&sending) {
            Ok(run) => format!("run {}", run + 1),
            Err(_) => format!("line {} of {}", log.entries[place].line, path.display()),
        }
    }

    pub fn names(&self, sending: usize) -> &Names {
        let (owner, place) = self.sendings[sending][0];
        let log = &self.logs[owner].1;
        &log.names[log.entries[place].start]
    }

    /// Notes for the user on what an audit of the `chosen` runs leaves out.
    pub fn notes(&self, chosen: &BTreeSet<usize>) -> Vec<String> {
        let mut notes: Vec<String> = Vec::new();
        if chosen.len() < self.runs.len() {
            notes.push(format!(
                "this is run {} of the {} logged; choose with --run, or take two together with --run 1,2",
                list(chosen.iter().map(|run| run + 1), " and ", 8),
                self.runs.len()
            ));
        }
        let [chosen, earlier] = self.history(chosen);
        notes.extend((chosen.len() + earlier.len() <= chosen[0]).then(|| {
            format!(
                "it is compared only with the {} before it",
                counted(earlier.len(), "run")
            )
        }));
        for (path, log) in &self.logs {
            let (name, plain) = (path.display(), log.plain_queries);
            notes.extend((plain > 0).then(|| {
                let queries = counted(plain, "plain request");
                format!("{name} also has {queries}, with no scheme to audit")
            }));
            notes.extend(match &log.damaged_lines[..] {
                [] => None,
                [line] => Some(format!(
                    "line {line} of {name} is damaged or cut short, and was skipped"
                )),
                lines => Some(format!(
                    "lines {} of {name} are damaged or cut short, and were skipped",
                    list(lines.iter(), ", ", 8)
                )),
            });
        }
        notes
    }
}
