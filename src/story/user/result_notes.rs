//! What the last steps say to the user: the other blocks, the check and the rate.

use super::story::UserStory;
use crate::engine::algebra::Symbol;
use crate::engine::protocol::problem::side_information::Solution;
use crate::engine::wording::{self, count, counted};
use crate::story::notation::formula::{Bracket, Formula};
use crate::story::notation::{self, equation, figure};
use crate::story::steps::cell::{Cell, Lane};
use crate::story::steps::note::Note;
use crate::story::steps::story::Story;

impl UserStory<'_> {
    pub fn blocks_note(&self, at: usize) -> Note {
        let (length, block) = (self.length(), self.setting().block_length);
        let (blocks, done) = (self.timeline().blocks, self.timeline().blocks_done(at));
        let each = self.walk.run.downloaded() / blocks;
        let padding = match blocks * block - length {
            0 => String::new(),
            zeros => format!(", the last padded with {}", counted(zeros, "zero")),
        };
        let sentence = format!(
            "The same queries serve all {}{padding}. Each is answered and decoded like the first.",
            counted(blocks, "block")
        );
        Note::new("The other blocks", sentence)
            .showing(format!(
                "{} × {} = {} downloaded",
                counted(done, "block"),
                count(each),
                count(done * each)
            ))
            .writing(
                (0..self.setting().shape.combinations()).map(|row| Cell::Lane(Lane::Result(row))),
            )
    }

    pub fn plot_note(&self) -> Note {
        let shape = self.setting().shape;
        let drawn = match self.walk.outputs() {
            _ if self.losses().is_some() => "A part of it is lost, so nothing is drawn.",
            1 => "Each bar counts the table's rows whose output is in its range.",
            2 => "Each mark is a row of the table, placed by its two outputs.",
            _ => "Each mark is a row of the table, placed by its first two outputs.",
        };
        let sentence = format!(
            "{drawn} It comes from {} of the {}, and only the user sees it.",
            count(shape.support()),
            counted(shape.messages(), "column")
        );
        let notices = self
            .walk
            .labels
            .notices
            .iter()
            .map(|it| wording::sentence(it));
        notices.fold(Note::new("The result", sentence), Note::showing)
    }

    pub fn solve_note(&self, row: usize, position: usize) -> Note {
        let Some(Solution {
            wanted,
            held,
            weights,
            messages,
        }) = &self.walk.solution
        else {
            return Note::default();
        };
        let (field, names, run) = (self.setting().field, self.working.names, &self.walk.run);
        if self.losses().is_some() {
            return Note::new(
                "Nothing to solve",
                "The result is not whole, so the wanted messages are lost.",
            );
        }
        let lane = |known: usize| {
            known
                .checked_sub(wanted.len())
                .map_or(Lane::Result(known), |it| Lane::Message(held[it]))
        };
        let value = |known: usize| match known.checked_sub(wanted.len()) {
            // Only a user with the database at hand holds any message.
            Some(place) => run
                .database()
                .map_or(0, |it| it.symbol(held[place], position)),
            None => run.result()[known][position],
        };
        let formula =
            notation::combination(field, &weights[row], |known| self.lane_label(lane(known)));
        let numbers = notation::combination(field, &weights[row], |known| value(known).into());
        let name = names.name(wanted[row]);
        let symbol = name.clone().at(position);
        let sentence = "The user subtracts the messages that it already holds, and solves for the one that it wants.";
        Note::new(format!("Solve for {name}"), sentence)
            .showing(name.clone().equals(formula.clone()))
            .showing(equation(
                field,
                [
                    symbol.clone(),
                    numbers.clone(),
                    messages[row][position].into(),
                ],
            ))
            .reading((0..weights.width()).map(|known| Cell::Symbol {
                lane: lane(known),
                column: position,
            }))
            .writing([Cell::Lane(Lane::Solved(row))])
            .asking(
                format!("{name} = {formula}. What is {symbol} = {numbers}?"),
                messages[row][position],
            )
    }

    pub fn check_note(&self, row: usize, position: usize) -> Note {
        let run = &self.walk.run;
        // A table's outputs can outnumber the rows of V.
        let mut note = self
            .comparison_note(row.min(run.result().len() - 1), position)
            .unwrap_or_else(|| Note::new("No check", self.setting().unchecked()));
        if let Some(readout) = self
            .walk
            .labels
            .readouts
            .get(row)
            .filter(|_| self.losses().is_none())
        {
            for line in readout.working(run.result(), position) {
                note = note.showing(line);
            }
        }
        let (rows, read) = (0..run.result().len(), 0..self.walk.labels.readouts.len());
        let compared = rows.clone().filter(|_| run.database().is_some());
        note.reading(rows.map(|row| Cell::Lane(Lane::Result(row))))
            .writing(
                compared
                    .map(Lane::Direct)
                    .chain(read.map(Lane::Reading))
                    .map(Cell::Lane),
            )
    }

    /// The note that checks the result against the database, or `None` if the user has no copy.
    fn comparison_note(&self, row: usize, position: usize) -> Option<Note> {
        let field = self.setting().field;
        let run = &self.walk.run;
        let demand = &self.working.user.demand;
        let total = run.wanted();
        run.database()?;
        let verdict = match self.walk.trouble() {
            Some(trouble) => wording::sentence(&trouble),
            None => format!(
                "The decoded result matches in {} of {}.",
                count(total),
                counted(total, "symbol")
            ),
        };
        let term = |(&message, &weight): (&usize, &Symbol)| {
            let symbol = match self.server(0).database_symbol(message, position) {
                negative @ Formula::Number(..0) => negative.within(Bracket::Round),
                symbol => symbol,
            };
            (notation::coefficient(field, weight), symbol)
        };
        let terms = demand.support().iter().zip(&demand.matrix()[row]).map(term);
        let name = self.working.result_name(row).at(position);
        let mut note = Note::new(
            "The check",
            format!(
                "As a check that no real user could make, the demand is computed straight from the database. {verdict}"
            ),
        )
        .showing(equation(field, [name, notation::sum(terms), self.result_text(run.direct(row, position)?)]));
        if let Some(agreement) = self
            .walk
            .weight_agreement()
            .filter(|_| self.walk.trouble().is_none())
        {
            note.sentence += &format!(" {}", wording::sentence(&agreement));
        }
        if let Some(solution) = &self.walk.solution {
            note.sentence += " The solved messages stand by their originals.";
            let lanes = solution
                .wanted
                .iter()
                .enumerate()
                .flat_map(|(row, &message)| [Lane::Solved(row), Lane::Message(message)]);
            note = note.reading(lanes.map(Cell::Lane));
        }
        Some(note)
    }

    pub fn rate_note(&self) -> Note {
        let run = &self.walk.run;
        let bound = &self.walk.bound.rate;
        let name = self.walk.bound_name();
        let (rivals, terms) = (self.walk.rivals(), self.walk.bound_terms());
        let mut standing = match run.rate() == *bound {
            _ if self.walk.trouble().is_some() => {
                "This run did not get what it wanted, so that is only its plan.".into()
            }
            true => format!("That is the {name}{terms}, the most that any {rivals} can get."),
            false => format!("No {rivals} can pass {}, the {name}{terms}.", bound.brief()),
        };
        standing.extend(self.walk.joint_capacity().map(|joint| format!(" {joint}")));
        let counts = figure(run.wanted()).over(figure(run.downloaded()));
        let mut rate = Formula::from("rate").equals(counts.clone());
        if counts.to_string() != run.rate().brief() {
            rate = rate.equals(Formula::Figure(run.rate().brief()));
        }
        let sentence = format!("Symbols wanted over symbols downloaded. {standing}");
        let mut note = Note::new("The rate", sentence).showing(rate);
        if let Some(saving) = self.walk.saving() {
            note = note.showing(saving.verdict());
        }
        if let Some(links) = &self.walk.links {
            note = note.showing(format!("{}.", links.traffic().summary()));
        }
        note.showing(self.walk.privacy().join(" "))
    }
}
