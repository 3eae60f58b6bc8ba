//! The first stops: who holds what, the demand, the two easy ways, and the first sending.

use itertools::Itertools;

use crate::engine::algebra::Fraction;
use crate::engine::protocol::exchange::promise::Privacy;
use crate::engine::wording::{count, counted, sentence};
use crate::story::notation::formula::{Formula, phrase};
use crate::story::notation::{self, function, indexed, super_message};
use crate::story::pictures::Picture;
use crate::story::pictures::grid::{Accent, Grid, GridRow, GridSpot, excerpt};
use crate::story::pictures::parties::Parties;
use crate::story::pictures::text_table::{TextRow, TextTable};
use crate::story::steps::note::{NO_DATABASE, Note};
use crate::story::steps::stop::Stop;
use crate::story::steps::stop_content::StopContent;
use crate::story::steps::story::Story;
use crate::story::steps::topic::{BETA, DEMAND};
use crate::story::user::story::UserStory;

impl UserStory<'_> {
    /// Who knows what, without the plan and the secrets that later stops have yet to explain.
    pub fn plain_parties(&self, at: usize) -> Parties {
        Parties {
            secrets: Some(self.secrets(at)),
            plan: Vec::new(),
            ..self.parties(at)
        }
    }

    fn database_picture(&self) -> Option<Grid> {
        let database = self.walk.run.database()?;
        let messages = excerpt([], database.messages());
        let positions = excerpt([], self.length());
        let server = self.server(0);
        let row = |&message: &usize| {
            let spot =
                |&position: &usize| GridSpot::plain(server.database_symbol(message, position));
            GridRow::new(self.working.names.name(message), positions.iter().map(spot))
        };
        let rows = messages.iter().map(row).collect();
        let grid = Grid::by_position(
            "The database: the messages, position by position",
            &positions,
            rows,
        );
        Some(grid.part_of(database.messages() - messages.len(), self.length()))
    }

    /// The sentences on the servers and their messages, which define N, K and q.
    fn holdings(&self) -> String {
        let (setting, server) = (self.setting(), self.server(0));
        let blocks = (self.timeline().blocks > 1).then(|| match setting.block_length {
            1 => "Each position is fetched by itself, as one block.".into(),
            positions => format!(
                "They are fetched in blocks of {} positions.",
                count(positions)
            ),
        });
        let separation = setting
            .separation()
            .map(|apart| sentence(&format!("we assume that {apart}")));
        let sentences = [server.database_sentence()]
            .into_iter()
            .chain(blocks)
            .chain(separation)
            .chain(setting.fault_claim());
        Vec::from_iter(sentences).join(" ")
    }

    pub fn who_holds_what(&self) -> StopContent {
        let mut note = Note::new("Who holds what", self.holdings());
        if !self.walk.run.is_answered() {
            let timeline = self.timeline();
            let sending = timeline.stops.containing(timeline.sending()).index + 1;
            note = note.showing(format!(
                "{NO_DATABASE} No query leaves until stop {sending}."
            ));
        }
        let parties = Parties {
            headline: phrase!["You want ", self.wish(), "."],
            secrets: Some(vec!["your wish"]),
            ..self.plain_parties(0)
        };
        let pictures = [parties.into()]
            .into_iter()
            .chain(self.database_picture().map(Picture::Grid));
        StopContent::full_screen(note, pictures.collect())
    }

    /// The stop on the demand, or `None` for a user with side information, whose step tells it.
    pub fn demand_stop(&self, stop: Stop) -> Option<StopContent> {
        if self.walk.solution.is_some() {
            return None;
        }
        let shape = self.setting().shape;
        let aim = self.setting().aim();
        let need = match self.setting().rests_on_coefficients() {
            true => {
                " The method needs weights that are not 0, and that a server cannot guess: to it, they are random numbers."
            }
            false => "",
        };
        let sentence = format!(
            "Your demand is Z: L = {} of D = {}, taken position by position. The set of those messages is called W, and their weights are called V. {aim}{need}",
            counted(shape.combinations(), "weighted sum"),
            counted(shape.support(), "message"),
        );
        let mut note = Note {
            title: "What you want".into(),
            sentence,
            ..self.note(stop.at())
        };
        note.arithmetic
            .push(self.line_text(DEMAND, shape.combinations(), 1));
        let picture = Grid {
            title: "Each message's weight in what you want".into(),
            ..self.demand_picture().captioned("a dot is a weight of 0")
        };
        Some(StopContent::pictured(note, picture))
    }

    pub fn easy_ways(&self) -> StopContent {
        let wanted = self.walk.run.wanted();
        let everything = self.walk.run.everything();
        let way = |name: &str, downloaded: usize, learned: &str| {
            let counts = format!("{}/{}", count(wanted), count(downloaded));
            let rate = [counts, Fraction::new(wanted, downloaded).brief()]
                .into_iter()
                .dedup()
                .join(" = ");
            TextRow::plain([
                name.into(),
                counted(downloaded, "symbol"),
                rate,
                learned.into(),
            ])
        };
        let learned = match self.setting().privacy() {
            Privacy::Joint => "nothing",
            Privacy::Individual => "a list of sets",
        };
        let aim = ["the aim", "few symbols", "high", learned];
        let rows = vec![
            way("send your weights", wanted, "W"),
            TextRow::Space,
            way("download everything", everything, "nothing"),
            TextRow::Space,
            TextRow::of(aim, Accent::Point),
        ];
        let table = TextTable::new("Cheap, or private", rows);
        let picture = table.headed(["", "you download", "rate", "a server learns"]);
        let (judgement, caution) = match self.walk.labels.table_bits {
            None => ("is private but costly", ""),
            Some(_) => (
                "is private",
                " A table's own numbers are shorter than symbols, so the end compares bytes too.",
            ),
        };
        let sentence = format!(
            "You could send a server your weights, and let it work out Z. That is cheap, but it shows W. Or you could download every message, which {judgement}. The cost is measured by the rate: the symbols that you want, divided by those that you download.{caution}"
        );
        StopContent::pictured(Note::new("Two easy ways", sentence), picture)
    }

    /// The stop that sends Q, or `None` if Q is an echelon form, which its step tells.
    pub fn send_stop(&self, stop: Stop) -> Option<StopContent> {
        let setting = self.setting();
        if !setting.draws_vectors() || setting.shape.unwanted() == 0 {
            return None;
        }
        let whom = match setting.asked_servers() {
            1 => "server 1",
            _ => "every server",
        };
        let note = match self.working.user.queries[0].functions.beta() {
            Some(beta) => {
                let sentence = format!(
                    "You send {whom} the lists Q, and each function's weights on the super-messages, called β. Now a server can work out any symbol of any function. Every W has its function in the list, and nothing marks yours."
                );
                let mixed = notation::combination(setting.field, &beta[0], super_message);
                let example: Formula = phrase![
                    function(0).equals(mixed),
                    ", so ",
                    indexed('β', 0).equals(notation::symbols(&beta[0]))
                ];
                Note::new("The first sending", sentence)
                    .showing(example)
                    .writing([BETA.lines(0..beta.height())])
            }
            None if setting.shows_parts() => Note::new(
                "The sending",
                format!(
                    "You send {whom} the lists Q, so that it can work out the super-messages. They show it the parts and your weights V. Which part is yours stays secret."
                ),
            ),
            None => Note::new(
                "The sending",
                format!(
                    "You send {whom} the lists Q, so that it can work out the super-messages. Your mix of them stays secret."
                ),
            ),
        };
        Some(StopContent::pictured(note, self.plain_parties(stop.at())))
    }
}
