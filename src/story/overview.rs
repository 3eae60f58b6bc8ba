//! Fills in the picture of who knows what at a step, and words the plan of a run.

use itertools::Itertools;

use super::pictures::grid::excerpt;
use super::pictures::parties::{Parties, Party};
use super::steps::activity::Activity;
use super::steps::timeline::Timeline;
use super::steps::topic::Phase;
use crate::engine::protocol::exchange::setting::Setting;
use crate::engine::protocol::problem::database::Names;
use crate::engine::protocol::roles::conduct::Conduct;
use crate::engine::wording::{count, counted};

/// The most servers that are drawn.
const MOST: usize = 8;

impl Party {
    /// Describes a server at step `at`, when it has been sent `rows` rows and has given `answers`.
    pub fn new(
        setting: &Setting,
        timeline: &Timeline,
        at: usize,
        (server, conduct): (usize, Conduct),
        (rows, answers): (usize, usize),
    ) -> Self {
        let has_vectors = server < setting.asked_servers() && timeline.done(Activity::Send, at) > 0;
        let vectors = has_vectors.then(|| timeline.sent_first().to_string());
        let received = vectors
            .into_iter()
            .chain((rows > 0).then(|| counted(rows, "row")))
            .join(", ");
        Self {
            server,
            conduct,
            received: Some(received).filter(|it| !it.is_empty()),
            returned: (answers > 0).then(|| counted(answers, "symbol")),
            link: None,
        }
    }
}

impl Parties {
    /// The picture as a server can draw it. The user adds its own headline and its secrets.
    pub fn public(
        setting: &Setting,
        timeline: &Timeline,
        names: &Names,
        at: usize,
        servers: impl Iterator<Item = Party>,
    ) -> Self {
        let (shape, servers) = (setting.shape, servers.take(MOST).collect::<Vec<Party>>());
        let now = timeline.locate(at).0.activity.phase();
        let parts = plan(setting, timeline);
        let current = parts
            .iter()
            .rposition(|(phase, _)| *phase <= now && now < Phase::Result);
        Self {
            purpose: None,
            headline: (setting.framing().headline)(setting).into(),
            others: shape.servers() - servers.len(),
            servers,
            messages: excerpt([shape.messages() - 1], shape.messages())
                .into_iter()
                .map(|message| names.name(message))
                .collect(),
            secrets: None,
            assumption: setting.separation().unwrap_or_default(),
            plan: parts
                .into_iter()
                .enumerate()
                .map(|(place, (_, part))| (part, Some(place) == current))
                .collect(),
        }
    }
}

/// The parts of the plan, each with the phase in which it starts. They follow from public facts.
pub fn plan(setting: &Setting, timeline: &Timeline) -> Vec<(Phase, String)> {
    let fold = setting.super_messages().map(|super_messages| {
        let part = format!(
            "Fold {} into {} that still hold the wanted sum.",
            counted(setting.shape.messages(), "message"),
            count(super_messages)
        );
        (Phase::Vectors, part)
    });
    let parts = (setting.framing().plan)(setting);
    let decoys = timeline.paper_step(Phase::Functions).map(|_| {
        (
            Phase::Functions,
            "Make one decoy sum for each W that might have been wanted.".into(),
        )
    });
    fold.into_iter()
        .chain(decoys)
        .chain(
            [Phase::Queries, Phase::Decode]
                .into_iter()
                .zip(parts.map(String::from)),
        )
        .collect()
}
