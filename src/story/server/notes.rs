//! What each step says to a server.

use super::story::ServerStory;
use crate::engine::protocol::exchange::query::Slots;
use crate::engine::wording::counted;
use crate::story::notation::formula::{Bracket, Separator};
use crate::story::notation::sent::sent_form;
use crate::story::notation::{self, equation, function, joined, super_message};
use crate::story::steps::activity::{Activity, Section};
use crate::story::steps::cell::Cell;
use crate::story::steps::note::{NO_DATABASE, Note};
use crate::story::steps::story::Story;
use crate::story::steps::topic::{BETA, FUNCTIONS, SETTING, SUPER_MESSAGES, Topic, VECTORS};
use crate::table::database::readout::LIMB_DIGITS;

impl ServerStory<'_> {
    /// The sentences that say what the servers hold, and so define N, K, a symbol and q.
    pub fn database_sentence(&self) -> String {
        let (modulus, shape) = (self.setting.field.modulus(), self.setting.shape);
        let holders = match shape.servers() {
            1 => "holds",
            _ => "hold the same",
        };
        let symbols = match self.from_table {
            true if self.limbs > 1 => format!(
                "the table's numbers, scaled to be whole and cut into {} limbs of {LIMB_DIGITS} digits, the highest first",
                self.limbs
            ),
            true => {
                "the table's numbers, scaled by a power of ten to be whole, with 0 for an empty cell".into()
            }
            false => format!("numbers from 0 to {}", modulus - 1),
        };
        format!(
            "N = {} {holders} K = {}, each a list of {}: {symbols}. All arithmetic is mod q = {}.",
            counted(shape.servers(), "server"),
            counted(shape.messages(), "message"),
            counted(self.length, "symbol"),
            notation::field_size(self.setting.field)
        )
    }

    /// The note for a chapter's step that reads the same to every party, or `None` for any other.
    pub fn shared_note(&self, topic: Topic, step: usize) -> Option<Note> {
        let (field, shape, number) = (self.setting.field, self.setting.shape, step + 1);
        let note = match topic {
            SETTING => {
                let colluders = Some(shape.tolerance().colluding).filter(|&it| it > 1);
                let colluders =
                    colluders.map(|it| format!("Any T = {it} servers may pool their queries."));
                let sentences = [self.database_sentence()]
                    .into_iter()
                    .chain(colluders)
                    .chain(self.setting.fault_claim());
                let note = Note::new("The database", Vec::from_iter(sentences).join(" "));
                if self.database.is_none() {
                    return Some(note.showing(NO_DATABASE));
                }
                let symbols = (0..self.length).map(|position| self.database_symbol(0, position));
                note.showing(
                    self.names
                        .name(0)
                        .equals(joined(Separator::Spaces, symbols, 16).within(Bracket::Square)),
                )
            }
            SUPER_MESSAGES => {
                let sentence = format!(
                    "Each server will add up its messages with the weights Q{number}, position by position. That sum is a super-message."
                );
                Note::new(format!("Super-message {number}"), sentence)
                    .showing(self.line_text(topic, step, 1))
                    .reading([VECTORS.line(step)])
            }
            FUNCTIONS => {
                if let Some(sentence) = self.setting.framing().function {
                    return Some(
                        Note::new(format!("Function {number}"), sentence)
                            .showing(self.line_text(topic, step, 1)),
                    );
                }
                let weights = self
                    .query
                    .functions
                    .beta()
                    .map_or(&[][..], |beta| &beta[step]);
                let coefficients = self.query.functions.coefficients(field, step);
                let support: Vec<usize> = (0..coefficients.len())
                    .filter(|&message| coefficients[message] != 0)
                    .collect();
                let sentence = format!(
                    "Each server will weight the super-messages by β{number}. All cancels but the messages {}, and what is left is called a function.",
                    self.names.set(&support)
                );
                let by_weights = notation::combination(field, weights, super_message);
                let expanded = self.names.combination(field, &coefficients);
                Note::new(format!("Function {number}"), sentence)
                    .showing(equation(field, [function(step), by_weights, expanded]))
                    .reading([BETA.line(step), SUPER_MESSAGES.lines(0..weights.len())])
            }
            _ => return None,
        };
        Some(note)
    }

    /// The note for the sending step. `who` starts the sentence: `The user sends every server`.
    pub fn send_note(&self, who: &str) -> Note {
        let lines = |topic: Topic| {
            self.timeline
                .find(topic.key)
                .map(|section| topic.lines(0..section.lines))
        };
        let what = match self.query.functions.beta() {
            Some(_) => {
                "the weights Q and β. They describe a sum for every possible W alike, so they favour none, as long as V is random and secret"
            }
            None if self.setting.shows_parts() => {
                "the weights Q, which show the parts and V, but not which part is W"
            }
            None => {
                "the weights Q, but not the secret weights that turn the super-messages into the demand"
            }
        };
        Note::new("The sending", format!("{who} {what}."))
            .reading([VECTORS, BETA].into_iter().filter_map(lines))
    }

    pub fn round_note(&self, round: usize) -> Note {
        let rows = self.query.layout.round(round);
        let sent = self.query.layout.sent_in(round);
        let slots = match self.query.slots {
            _ if self.query.block_length == 1 => "Each is one combination of the messages.",
            Slots::Positions(_) => self.setting.framing().positions,
            Slots::Vectors(_) => {
                "Each weights the block by the vectors in it, and nothing marks any as wanted."
            }
        };
        let sentence = format!(
            "{} receives {}. {slots}",
            self.name(),
            counted(sent.len(), "row")
        );
        let mut note = Note::new(format!("Round {}", round + 1), sentence);
        note.arithmetic.extend(
            sent.first()
                .map(|&row| sent_form(self.query, self.names, row as usize)),
        );
        note.writing([Cell::Round {
            start: rows.start,
            end: rows.end,
        }])
    }

    pub fn chapter_note(&self, topic: Topic, section: &Section, step: usize) -> Note {
        let received = || {
            let line = self.line_text(topic, step, 1);
            let name = line.sides()[0].clone();
            Note::new(
                &name,
                format!(
                    "The user is making {name} for {}, which gets it at the sending.",
                    self.name().to_lowercase()
                ),
            )
            .showing(line)
        };
        self.shared_note(topic, step)
            .unwrap_or_else(received)
            .writing(section.written(topic, step))
    }

    pub fn idle_note(&self, activity: Activity) -> Note {
        let elsewhere = match activity {
            _ if !self.is_asked() => self.setting.framing().unasked,
            Activity::Answer => "Another server is answering a query that it never sees.",
            Activity::Chapter(_) | Activity::Table => "The user is preparing in private.",
            _ => "The user is decoding in private.",
        };
        Note::new(
            "Nothing new",
            format!("{} learns nothing here. {elsewhere}", self.name()),
        )
    }
}
