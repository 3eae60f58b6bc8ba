//! A worksheet's last exercise: the twin, a user who wants another W and sends the same query.

use itertools::Itertools;

use super::blank::Blank;
use super::draft::Worksheet;
use crate::engine::audit::observation::Observation;
use crate::engine::progress::Progress;
use crate::engine::runs::user::User;
use crate::engine::wording::servers_named;
use crate::story::Story;
use crate::story::notation::formula::{Formula, phrase};
use crate::story::steps::topic::{ALPHA, DEMAND};
use crate::story::user::narration::grs::POLYNOMIAL;
use crate::story::user::story::UserStory;
use crate::story::user::working::UserWorking;

/// The twin who wants the first possible W that is not the user's, if there is one.
fn find(user: &User, observers: &[usize]) -> Option<User> {
    let shape = user.setting.shape;
    let observation = Observation::new(user, observers, false).ok()?;
    let first_sets = || {
        (0..shape.messages())
            .combinations(shape.support())
            .take(2)
            .collect()
    };
    let supports = observation.parts().unwrap_or_else(first_sets);
    let other = supports
        .into_iter()
        .find(|it| it != user.demand.support())?;
    let witness = observation.witness(&other, &Progress::default());
    Some(witness.ok()?.ok().filter(|it| it.identical)?.user)
}

/// An equation's left side, marked as the twin's, and its value.
fn twins_own(equation: &Formula) -> Formula {
    let sides = equation.sides();
    phrase!["its ", sides[0].clone()].equals(sides[sides.len() - 1].clone())
}

impl Worksheet {
    /// Adds the exercise, if the run has a twin whose secrets can be worked out.
    pub(super) fn twin(&mut self, story: UserStory) {
        let (setting, shape) = (story.setting(), story.setting().shape);
        // The first T servers of one-shot get bare random weights, which would leave nothing to find.
        let end = shape.essential_servers().min(setting.asked_servers());
        let observers = (end.saturating_sub(shape.colluders())..end).collect_vec();
        let Some(user) = &find(story.working.user, &observers) else {
            return;
        };
        let twin = UserWorking {
            user,
            ..story.working
        };
        let (narrator, demand) = (twin.narrator(), |index: usize| twin.line(DEMAND, index, 1));
        let (advice, mut givens, mut asked): (&str, Vec<Formula>, Vec<Formula>);
        if setting.grs_step {
            advice =
                "It must send your Q1 as its α. Find its p(x), its weights α·p(ω) and its masks.";
            givens = vec![demand(shape.combinations())];
            asked = vec![twin.line(POLYNOMIAL, 0, 1), demand(0)];
            asked.extend(narrator.givens(ALPHA));
        } else {
            let row = story.row_count(story.timeline().last(), end - 1) - 1;
            advice = "Its last row, below, must go out just as yours does. Find the secrets that do that.";
            givens = (0..shape.combinations()).map(demand).collect();
            asked = narrator.secrets_fixed_by(end - 1, row);
            for &server in &observers {
                let sent = story.working.sent_form(server, row);
                givens.push(narrator.row_label(server, row).equals(sent));
                givens.extend(narrator.row_details(server, row));
            }
        }
        if asked.is_empty() || givens.iter().any(Formula::is_cut) {
            return;
        }
        self.heading("The twin");
        self.say(format!(
            "Show that {} cannot tell you from a twin, who wants other messages. {advice} That twin is as likely as you if {}.",
            servers_named(&observers),
            setting.assumptions()
        ));
        givens.iter().for_each(|it| self.give(twins_own(it)));
        self.new_line();
        for (number, secret) in (1..).zip(&asked) {
            // The twin's weights rest on its p(x). Other schemes have only the one kind of secret.
            let is_boxed = number == if setting.grs_step { 2 } else { asked.len() };
            self.ask(Blank::new(format!("twin {number}"), twins_own(secret)).boxed_if(is_boxed));
        }
    }
}
