//! A worksheet's last exercise: the twin, a user who wants another W and sends the same query.

use itertools::Itertools;

use super::part::{Line, Part};
use crate::engine::audit::observation::Observation;
use crate::engine::progress::Progress;
use crate::engine::protocol::roles::user::User;
use crate::engine::wording::servers_named;
use crate::story::Story;
use crate::story::notation::formula::{Formula, phrase};
use crate::story::steps::topic::DEMAND;
use crate::story::user::narration::grs::{ALPHA, POLYNOMIAL};
use crate::story::user::story::UserStory;
use crate::story::user::working::UserWorking;

/// How many other W are tried. In a private run the first has a twin.
const MOST_TRIED: usize = 8;

fn find(user: &User, observers: &[usize]) -> Option<User> {
    let (shape, observation) = (
        user.setting.shape,
        Observation::new(user, observers, false).ok()?,
    );
    let others = (0..shape.messages()).combinations(shape.support());
    let mut others = others
        .filter(|it| it != user.demand.support())
        .take(MOST_TRIED);
    let witness =
        others.find_map(|it| observation.witness(&it, &Progress::default()).ok()?.ok())?;
    witness.identical.then_some(witness.user)
}

/// The exercise, or nothing if the sheet has a liar to find or the run has no twin to work out.
pub fn parts(story: UserStory) -> Vec<Part> {
    let (setting, shape) = (story.setting(), story.setting().shape);
    // The first T servers of one-shot get bare random weights, which would leave nothing to find.
    let end = shape.essential_servers().min(setting.asked_servers());
    let observers = (end.saturating_sub(shape.colluders())..end).collect_vec();
    let Some(user) =
        find(story.working.user, &observers).filter(|_| story.walk.run.lying.is_empty())
    else {
        return Vec::new();
    };
    let twin = UserWorking {
        user: &user,
        ..story.working
    };
    let demand = |index: usize| twin.line(DEMAND, index, 1);
    let (advice, mut givens, asked): (&str, Vec<Formula>, Vec<Formula>) = if setting.grs_step {
        (
            "It must send your Q1 as its α. Find its p(x), its weights α·p(ω) and its masks.",
            vec![demand(shape.combinations())],
            [
                vec![twin.line(POLYNOMIAL, 0, 1), demand(0)],
                twin.narrator().givens(ALPHA),
            ]
            .concat(),
        )
    } else {
        let row = story
            .row_count(story.timeline().last(), end - 1)
            .saturating_sub(1);
        let rows = observers.iter().flat_map(|&server| {
            let equation = twin
                .narrator()
                .row_label(server, row)
                .equals(story.working.sent_form(server, row));
            [equation]
                .into_iter()
                .chain(twin.narrator().row_details(server, row))
        });
        (
            "Its last row, below, must go out just as yours does. Find the secrets that do that.",
            (0..shape.combinations()).map(demand).chain(rows).collect(),
            twin.narrator().secrets_fixed_by(end - 1, row),
        )
    };
    if asked.is_empty() || givens.iter().any(Formula::is_cut) {
        return Vec::new();
    }
    let own = |line: &Formula| {
        let sides = line.sides();
        phrase!["its ", sides[0].clone()].equals(sides[sides.len() - 1].clone())
    };
    givens = givens.iter().map(own).collect();
    let asked = (1..)
        .zip(&asked)
        .map(|(number, line)| Line::asked(format!("twin {number}"), own(line), 1));
    vec![
        Part::Heading("The twin".into()),
        Part::Words(format!(
            "Show that {} cannot tell you from a twin, who wants other messages. {advice} That twin is as likely as you if {}.",
            servers_named(&observers),
            setting.assumptions()
        )),
        Part::Lines(givens.into_iter().map(Line::Given).collect()),
        Part::Lines(asked.collect()),
    ]
}
