//! A server's arithmetic for one row, which its own story and the user's both show.

use super::cell::{Cell, Lane};
use super::formula::Formula;
use super::notation::{self, MAX_TERMS, equation};
use super::note::Note;
use super::sent::{operand_name, sent_coefficient, sent_form};
use super::server_story::ServerStory;
use super::topic::{FUNCTIONS, SUPER_MESSAGES};
use crate::algebra::Symbol;
use crate::protocol::exchange::layout::Term;
use crate::protocol::exchange::query::Functions;
use crate::protocol::roles::server::Server;

/// The most terms in a sum that a person is asked to work out.
pub(super) const ASKABLE_TERMS: usize = 8;

impl ServerStory<'_> {
    /// The arithmetic of the answer to the sent row in this place.
    pub fn answer_note(&self, place: usize, sentence: String) -> Note {
        let (row, value) = (
            self.query.layout.sent()[place] as usize,
            self.answer.symbols()[place],
        );
        let terms: Vec<Term> = self.query.layout.terms(row);
        let terms: Vec<Term> = terms
            .into_iter()
            .filter(|&term| sent_coefficient(self.query, term) != 0)
            .take(MAX_TERMS + 1)
            .collect();
        let server = Server::new(self.database);
        let operands: Vec<Symbol> = terms
            .iter()
            .map(|&term| server.operand(self.query, term))
            .collect();
        let numbers = notation::sum(
            terms
                .iter()
                .zip(&operands)
                .map(|(&term, &operand)| (sent_coefficient(self.query, term), operand.into())),
        );
        let form = sent_form(self.query, self.names, row);
        let mut note = Note::new(format!("{} answers", self.name()), sentence)
            .reading(terms.iter().map(|&term| self.operand_cell(term)))
            .writing([Cell::Row {
                server: self.server,
                row,
            }]);
        let given = |(&term, operand): (&Term, &Symbol)| {
            format!("{} = {operand}", operand_name(self.query, self.names, term))
        };
        let mut givens: Vec<String> = terms.iter().zip(&operands).map(given).collect();
        // A lone term would be its own answer, so it is worked out from the messages.
        if let [term] = terms[..] {
            let (expansion, symbols) = self.expansion(term, operands[0]).unzip();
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

    fn operand_cell(&self, term: Term) -> Cell {
        let lane = Lane::Message(term.function);
        match (
            &*self.query.functions,
            self.query.slots.positions().get(term.slot),
        ) {
            (Functions::Messages(_), Some(slot)) => Cell::Symbol {
                lane,
                column: slot.position as usize,
            },
            (Functions::Messages(_), None) => Cell::Lane(lane),
            (Functions::SuperMessages(_), _) => SUPER_MESSAGES.line(term.function),
            (Functions::Combined { .. }, _) => FUNCTIONS.line(term.function),
        }
    }

    /// For a row of one symbol of a function: that symbol as a sum over the messages, and the
    /// messages' symbols that it needs.
    fn expansion(&self, term: Term, operand: Symbol) -> Option<(Formula, Vec<String>)> {
        let (field, position) = (
            self.setting.field,
            self.query.slots.positions().get(term.slot)?.position as usize,
        );
        let coefficients = self.query.functions.vectors().and(Some(
            self.query.functions.coefficients(field, term.function),
        ))?;
        let symbol = |message: usize| Formula::from(self.database.symbol(message, position));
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
