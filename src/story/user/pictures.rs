//! The pictures of each step, as the user sees them.

use super::story::UserStory;
use crate::engine::algebra::Symbol;
use crate::engine::protocol::contract::plan::Operand;
use crate::engine::wording::counted;
use crate::story::converse::bound_picture;
use crate::story::notation::formula::{Formula, phrase};
use crate::story::pictures::Picture;
use crate::story::pictures::grid::{Accent, Grid, GridRow, GridSpot, excerpt};
use crate::story::pictures::parties::{Parties, Party};
use crate::story::pictures::plot::Plot;
use crate::story::pictures::rate_bars::RateBars;
use crate::story::steps::activity::Activity;
use crate::story::steps::cell::Lane;
use crate::story::steps::story::Story;
use crate::story::steps::topic::{DEMAND, SETTING};

/// The most terms for which the rounds' yields are counted. Counting takes a recipe for every
/// symbol, each with up to K terms.
const MOST_COUNTED: usize = 100_000;

const PURPOSE: &str = "Servers can add up some of their data for you, and never learn which.";

impl UserStory<'_> {
    /// The picture of what step `at` does, if it has one.
    pub fn own_picture(&self, at: usize) -> Option<Picture> {
        let (section, step) = self.timeline().locate(at);
        match section.activity {
            Activity::Chapter(SETTING) | Activity::Send => Some(Picture::Parties(self.parties(at))),
            Activity::Chapter(DEMAND) if self.walk.solution.is_some() => Some(self.reduction()),
            Activity::Chapter(_) => self.chapter_picture(at),
            Activity::Answer => self
                .server(self.setting().answerer(step).0)
                .shared_picture(at, None)
                .map(Picture::Grid),
            Activity::Restore => self.restore_picture(step).map(Picture::Grid),
            Activity::Decode => self.decode_picture(step).map(Picture::Grid),
            Activity::Repair => self.repair_picture(step).map(Picture::Curve),
            Activity::Round => self
                .working
                .narrator()
                .round_picture(step)
                .map(Picture::Grid),
            Activity::Solve | Activity::Bound => Some(self.reduction()),
            Activity::Rate => Some(Picture::RateBars(self.rate_bars())),
            Activity::Table
            | Activity::Assemble
            | Activity::Blocks
            | Activity::Check
            | Activity::Plot => None,
        }
    }

    pub fn all_pictures(&self, at: usize) -> Vec<Picture> {
        let own = self.own_picture(at);
        let parties = || Picture::Parties(self.parties(at));
        let overview = (!matches!(own, Some(Picture::Parties(_)))).then(parties);
        let earlier = self
            .timeline()
            .milestones(at)
            .filter_map(|step| self.chapter_picture(step));
        let plot = self.plot(at).map(Picture::Plot);
        own.into_iter()
            .chain(plot)
            .chain(earlier)
            .chain(overview)
            .collect()
    }

    /// The plot of a table's result, as far as it is decoded at step `at`.
    pub fn plot(&self, at: usize) -> Option<Plot> {
        let (timeline, run, labels) = (self.timeline(), &self.walk.run, &self.walk.labels);
        labels.outputs.first()?;
        let last_row = self.setting().shape.combinations() - 1;
        let first_block = self.symbol_step(Lane::Result(last_row), self.first_block() - 1)?;
        let symbols = timeline.blocks_done(at) * self.setting().block_length;
        (at >= first_block && run.is_answered() && self.losses().is_none())
            .then(|| Plot::new(labels, run.result(), symbols / labels.limbs()))
    }

    fn chapter_picture(&self, at: usize) -> Option<Picture> {
        let (section, step) = self.timeline().locate(at);
        let (Activity::Chapter(topic), narrator) = (section.activity, self.working.narrator())
        else {
            return None;
        };
        let own = narrator.picture(topic, step, self.working.names);
        let shared = || {
            self.server(0)
                .shared_picture(at, narrator.wanted_function())
        };
        Some(Picture::Grid(
            own.or_else(shared).unwrap_or_else(|| self.demand_picture()),
        ))
    }

    pub fn demand_picture(&self) -> Grid {
        let (demand, shape) = (&self.working.user.demand, self.setting().shape);
        let messages = excerpt(demand.support().iter().copied(), shape.messages());
        let rows = excerpt([], shape.combinations());
        let row = |&row: &usize| {
            let weights = demand.widened_row(row);
            let spots = messages
                .iter()
                .map(|&message| GridSpot::weight(demand.field(), weights[message], Accent::Point));
            GridRow::new(self.working.result_name(row), spots).of(DEMAND.line(row))
        };
        let grid = Grid::by_message(
            "What the user wants",
            self.working.names,
            &messages,
            rows.iter().map(row).collect(),
        );
        grid.part_of(shape.combinations() - rows.len(), shape.messages())
            .captioned("the secret is where the dots are")
    }

    /// What the user wants, as the end of the sentence "You want…".
    pub fn wish(&self) -> Formula {
        let names = self.working.names;
        let wanted = match (&self.walk.solution, self.working.outputs.first()) {
            (Some(solution), _) => phrase![
                "the messages ",
                names.set(&solution.wanted),
                ", and hold ",
                names.set(&solution.held)
            ],
            (_, Some(output)) => output.as_str().into(),
            _ => self.line_text(DEMAND, 0, 1).sides()[1].clone(),
        };
        let more =
            Some(self.walk.outputs() - 1).filter(|&more| more > 0 && self.walk.solution.is_none());
        let more = more
            .map(|more| format!(" and {}", counted(more, "more sum")))
            .unwrap_or_default();
        phrase![wanted, more]
    }

    /// The parts of the demand that are still secret at step `at`.
    pub fn secrets(&self, at: usize) -> Vec<&'static str> {
        match self.setting().shows_parts() && at >= self.timeline().sending() {
            true => vec!["your part"],
            false => vec!["W", "V"],
        }
    }

    pub fn who_knows_what(&self, at: usize) -> Parties {
        let (setting, timeline, names) = (self.setting(), self.timeline(), self.working.names);
        let links = self
            .walk
            .links
            .as_ref()
            .map(|it| it.links())
            .unwrap_or_default();
        let servers = self.servers().map(|server| Party {
            link: links.get(server).cloned(),
            ..Party::new(
                setting,
                timeline,
                at,
                (server, self.conduct(server)),
                self.traffic(at, server),
            )
        });
        let drawn = timeline
            .chapters()
            .filter(|(topic, section)| topic.is_secret() && !topic.derived && section.done(at) > 0);
        let letters = drawn
            .filter(|(topic, _)| *topic != DEMAND)
            .map(|(topic, _)| topic.symbol);

        let hides_support = setting.about().promise.hides_support() && setting.shape.unwanted() > 0;
        let support = names.set(self.working.user.demand.support());
        let aim = match hides_support || setting.hand_made.is_some() {
            true => phrase!["No server may learn that you used W = ", support, "."],
            false => setting.aim().into(),
        };
        Parties {
            purpose: (at == 0 && hides_support).then_some(PURPOSE),
            headline: phrase!["You want ", self.wish(), ". ", aim],
            secrets: Some(self.secrets(at).into_iter().chain(letters).collect()),
            ..Parties::public(setting, timeline, names, at, servers)
        }
    }

    pub fn rate_bars(&self) -> RateBars {
        let setting = self.setting();
        let symbols = setting.lanes * setting.block_length;
        // Where more is decoded than is wanted, the rounds' yields would not add up to the result.
        let countable = setting.lanes == setting.shape.combinations()
            && symbols * setting.shape.messages() <= MOST_COUNTED;
        let mut yields = vec![0; if countable { setting.rounds() } else { 0 }];
        for place in (0..symbols).take_while(|_| countable) {
            let round = |&(_, source): &(Symbol, Operand)| match source {
                Operand::Row { row, .. } => setting.layout.round_of(row),
                Operand::Decoded { .. } => 0,
            };
            let (_, recipe) = self.decoding(place);
            yields[recipe.iter().map(round).max().unwrap_or(0)] += 1;
        }
        RateBars::new(setting, self.length(), &yields)
    }

    fn reduction(&self) -> Picture {
        let shape = self.setting().shape;
        let roles = self.walk.solution.as_ref().map_or(
            self.working
                .user
                .demand
                .support()
                .split_at(shape.combinations()),
            |it| (&it.wanted[..], &it.held[..]),
        );
        bound_picture(self.setting(), self.working.names, Some(roles))
    }
}
