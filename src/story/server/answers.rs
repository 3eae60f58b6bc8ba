//! A server's arithmetic for one row, which its own story and the user's both show.

use super::story::ServerStory;
use crate::engine::algebra::Symbol;
use crate::engine::protocol::exchange::layout::Term;
use crate::engine::protocol::exchange::query::Functions;
use crate::engine::protocol::problem::database::Database;
use crate::engine::protocol::roles::conduct::{Conduct, Lie};
use crate::engine::protocol::roles::server::Server;
use crate::story::notation::formula::Formula;
use crate::story::notation::sent::{operand_name, sent_coefficient, sent_form};
use crate::story::notation::{self, MAX_TERMS, equation};
use crate::story::pictures::grid::Grid;
use crate::story::pictures::public::{self, messages_read, position_read};
use crate::story::steps::cell::{Cell, Lane};
use crate::story::steps::note::Note;
use crate::story::steps::topic::{FUNCTIONS, SUPER_MESSAGES};

/// The most terms in a sum that a person is asked to work out.
pub const ASKABLE_TERMS: usize = 8;

impl ServerStory<'_> {
    /// The note that works out the answer to the sent row with index `place`.
    pub fn answer_note(&self, place: usize, sentence: String) -> Note {
        let (field, row) = (self.setting.field, self.query.layout.sent()[place] as usize);
        let lie = Lie::of(field, self.server, self.query)
            .filter(|lie| lie.place == place && self.database.is_some());
        match (self.conduct, lie) {
            (Conduct::Silent, _) => Note::new(
                format!("{} is silent", self.name()),
                "It has its rows, and sends nothing back.",
            )
            .writing([Cell::Row {
                server: self.server,
                row,
            }]),
            (Conduct::Lying, Some(lie)) => {
                let sent = self.answer[place];
                let truth = field.sub(self.answer[place], lie.offset);
                let note = self.working_note(place, truth, String::new());
                let sentence = format!(
                    "The row comes to {truth}, and it returns {sent}. One symbol looks like any other."
                );
                Note {
                    title: format!("{} lies", self.name()),
                    sentence,
                    question: None,
                    ..note
                }
                .showing(format!("It sends {sent}, not {truth}."))
            }
            _ => self.working_note(place, self.answer[place], sentence),
        }
    }

    fn working_note(&self, place: usize, value: Symbol, sentence: String) -> Note {
        let row = self.query.layout.sent()[place] as usize;
        let form = sent_form(self.query, self.names, row);
        let note = Note::new(format!("{} answers", self.name()), sentence).writing([Cell::Row {
            server: self.server,
            row,
        }]);
        let Some(database) = self.database else {
            return note.showing(form.equals(value));
        };
        let (terms, operands): (Vec<Term>, Vec<Symbol>) =
            self.operands(database, place).into_iter().unzip();
        let numbers = notation::sum(
            terms
                .iter()
                .zip(&operands)
                .map(|(&term, &operand)| (sent_coefficient(self.query, term), operand.into())),
        );
        let mut note = note.reading(terms.iter().flat_map(|&term| self.cells_read(term)));
        let given = |(&term, operand): (&Term, &Symbol)| {
            format!("{} = {operand}", operand_name(self.query, self.names, term))
        };
        let mut givens: Vec<String> = terms.iter().zip(&operands).map(given).collect();
        // A lone term would be its own answer, so it is worked out from the messages.
        if let [term] = terms[..] {
            let (expansion, symbols) = self.expansion(database, term, operands[0]).unzip();
            note.arithmetic.extend(expansion);
            givens = symbols.unwrap_or_default();
        }
        if note.arithmetic.is_empty() || sent_coefficient(self.query, terms[0]) != 1 {
            note = note.showing(equation(
                self.setting.field,
                [form.clone(), numbers, value.into()],
            ));
        }
        match givens.len() {
            1..=ASKABLE_TERMS => note.asking(
                format!(
                    "{} has {}. What does it return for {form}?",
                    self.name(),
                    givens.join(", ")
                ),
                value,
            ),
            _ => note,
        }
    }

    /// The non-zero terms of the sent row with index `place`, each with the value that it reads.
    fn operands(&self, database: &Database, place: usize) -> Vec<(Term, Symbol)> {
        let terms = self
            .query
            .layout
            .terms(self.query.layout.sent()[place] as usize);
        let server = Server::new(database);
        let terms = terms
            .into_iter()
            .filter(|&term| sent_coefficient(self.query, term) != 0);
        terms
            .take(MAX_TERMS + 1)
            .map(|term| (term, server.operand(self.query, term)))
            .collect()
    }

    pub fn answer_picture(&self, place: usize) -> Option<Grid> {
        let database = self.database?;
        let text = |message: usize, position: usize| self.database_symbol(message, position);
        Some(public::answer(
            self.query,
            self.names,
            database,
            &self.operands(database, place),
            text,
        ))
    }

    /// The line that defines the term's function, and the database's cells behind it.
    fn cells_read(&self, term: Term) -> impl Iterator<Item = Cell> {
        let definition = match *self.query.functions {
            Functions::Messages(_) => None,
            Functions::SuperMessages(_) => Some(SUPER_MESSAGES.line(term.function)),
            Functions::Combined { .. } => Some(FUNCTIONS.line(term.function)),
        };
        let position = position_read(self.query, term);
        let cell = move |lane: Lane| {
            position.map_or(Cell::Lane(lane), |column| Cell::Symbol { lane, column })
        };
        definition.into_iter().chain(
            messages_read(self.query, term)
                .into_iter()
                .map(Lane::Message)
                .map(cell),
        )
    }

    /// Writes the one symbol of a function that `term` reads as a sum over the messages, and lists
    /// the messages' symbols that the sum needs.
    fn expansion(
        &self,
        database: &Database,
        term: Term,
        operand: Symbol,
    ) -> Option<(Formula, Vec<String>)> {
        let field = self.setting.field;
        let position = self.query.slots.positions().get(term.slot)?.position as usize;
        let coefficients = self.query.functions.vectors().and(Some(
            self.query.functions.coefficients(field, term.function),
        ))?;
        let symbol = |message: usize| Formula::from(database.symbol(message, position));
        let name = |message: usize| format!("{}[{}]", self.names.message(message), position + 1);
        let used = (0..coefficients.len())
            .filter(|&message| coefficients[message] != 0)
            .take(ASKABLE_TERMS + 1);
        let sides = [
            operand_name(self.query, self.names, term),
            notation::combination(field, &coefficients, symbol),
            operand.into(),
        ];
        Some((
            equation(field, sides),
            used.map(|message| format!("{} = {}", name(message), symbol(message)))
                .collect(),
        ))
    }
}
