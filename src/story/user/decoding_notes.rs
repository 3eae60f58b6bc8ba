//! The decoder's steps, written from the very recipes that it evaluates.

use super::narration::narrator::Moment;
use super::story::UserStory;
use crate::engine::algebra::Symbol;
use crate::engine::protocol::contract::plan::{Operand, Recipe};
use crate::story::notation::formula::{Bracket, Formula, Separator};
use crate::story::notation::{self, equation, indexed, sign_or_coefficient};
use crate::story::pictures::grid::Grid;
use crate::story::pictures::stacked::{StackedTerm, stacked};
use crate::story::server::answers::ASKABLE_TERMS;
use crate::story::steps::cell::{Cell, Lane};
use crate::story::steps::note::Note;
use crate::story::steps::story::Story;

/// The longest row label, in characters, that a sum quotes. A longer one is named by its place, so
/// that a sum of several stays readable.
const LONGEST_QUOTED_ROW: usize = 32;

impl UserStory<'_> {
    pub fn restore_note(&self, step: usize) -> Note {
        let (target, recipe) = self.restoring(step);
        let note = Note::new(
            "A row not sent",
            self.working.narrator().reason(Moment::Restore),
        )
        .writing([self.cell(target)]);
        self.worked(
            note,
            &self.source_name(target, false),
            &recipe,
            self.value(target),
        )
    }

    pub fn decode_note(&self, place: usize) -> Note {
        let (target, recipe) = self.decoding(place);
        let (lane, index) = self.working.user.decoder().decoded_at(place);
        let name = self.source_name(target, false);
        let note = Note::new(
            format!("Decode {name}"),
            self.working
                .narrator()
                .reason(Moment::Decode { lane, index }),
        );
        self.worked(
            note.writing([self.cell(target)]),
            &name,
            &recipe,
            self.value(target),
        )
    }

    /// The sum that gives a symbol of the result at one step of the assembly.
    pub fn assembling(&self, step: usize) -> Recipe {
        let (plan, mut recipe) = (self.working.user.plan.recipes(), Recipe::new());
        plan.assembling(
            step / self.first_block(),
            step % self.first_block(),
            &mut recipe,
        );
        recipe
    }

    pub fn assemble_note(&self, step: usize) -> Note {
        let (row, position) = (step / self.first_block(), step % self.first_block());
        let recipe = self.assembling(step);
        let name = self.working.result_name(row).at(position);
        let note = Note::new(
            &name,
            self.working
                .narrator()
                .reason(Moment::Assemble { position }),
        )
        .writing([Cell::Symbol {
            lane: Lane::Result(row),
            column: position,
        }]);
        self.worked(note, &name, &recipe, self.walk.run.result()[row][position])
            .reading(self.disguises())
    }

    /// The scheme's own picture of why a row need not be sent, or else the sum that restores it.
    pub fn restore_picture(&self, step: usize) -> Option<Grid> {
        let own = match self.restoring(step).0 {
            Operand::Row { server, row } => self.working.narrator().restore_picture(server, row),
            Operand::Decoded { .. } => None,
        };
        own.or_else(|| self.restoring_sum(step))
    }

    /// A restored row as a sum of other rows, or `None` if that sum is too long to read.
    pub fn restoring_equation(&self, step: usize) -> Option<Formula> {
        let (target, recipe) = self.restoring(step);
        let sum = self.written(&recipe, &|source| self.source_name(source, true));
        let sides = [self.source_name(target, false), sum];
        (recipe.len() <= ASKABLE_TERMS).then(|| equation(self.setting().field, sides))
    }

    /// A recipe's sum, with `text` for each of its operands.
    fn written(&self, recipe: &Recipe, text: &dyn Fn(Operand) -> Formula) -> Formula {
        let field = self.setting().field;
        let terms = recipe.iter().filter(|(weight, _)| *weight != 0);
        notation::sum(
            terms.map(|&(weight, source)| (sign_or_coefficient(field, weight), text(source))),
        )
    }

    /// The sum that restores a row, set in columns.
    pub fn restoring_sum(&self, step: usize) -> Option<Grid> {
        self.stacked_picture("A row from the others", self.restoring(step))
    }

    pub fn decode_picture(&self, step: usize) -> Option<Grid> {
        self.stacked_picture("Cancelling", self.decoding(step))
    }

    /// A recipe's sum set in columns, or `None` if it has one term, too many, or a lost one.
    fn stacked_picture(&self, title: &str, (target, recipe): (Operand, Recipe)) -> Option<Grid> {
        let addend = |&(weight, source): &(Symbol, Operand)| StackedTerm {
            source: if let Operand::Row { server, .. } = source {
                format!("server {}", server + 1)
            } else {
                "decoded".into()
            },
            weight: sign_or_coefficient(self.setting().field, weight),
            label: self.full_name(source),
            value: self.value(source),
            cell: self.cell(source),
        };
        let addends: Vec<StackedTerm> = recipe
            .iter()
            .filter(|(weight, _)| *weight != 0)
            .take(ASKABLE_TERMS + 1)
            .map(addend)
            .collect();
        let is_whole = self.losses().is_none_or(|losses| !losses.spoils(&recipe));
        (is_whole && (2..=ASKABLE_TERMS).contains(&addends.len())).then(|| {
            let (name, value) = (self.full_name(target), self.value(target));
            stacked(title, self.setting().field, &addends, &name, value)
        })
    }

    fn restoring(&self, step: usize) -> (Operand, Recipe) {
        let restored = self.setting().layout.restored();
        let server = step / restored.len();
        let row = restored[step % restored.len()] as usize;
        let terms = self.working.user.plan.recipes().restoring(row).into_iter();
        (
            Operand::Row { server, row },
            terms
                .map(|(weight, row)| (weight, Operand::Row { server, row }))
                .collect(),
        )
    }

    pub fn decoding(&self, place: usize) -> (Operand, Recipe) {
        let (lane, index) = self.working.user.decoder().decoded_at(place);
        let mut recipe = Recipe::new();
        self.working
            .user
            .plan
            .recipes()
            .decoding(lane, index, &mut recipe);
        (Operand::Decoded { lane, index }, recipe)
    }

    fn full_name(&self, source: Operand) -> Formula {
        match source {
            Operand::Decoded { lane, index } => self.working.narrator().decoded_label(lane, index),
            Operand::Row { server, row } => self.working.narrator().row_label(server, row),
        }
    }

    /// Adds to a note the line `name = recipe = numbers = value`, the cells read, and the question.
    fn worked(&self, note: Note, name: &Formula, recipe: &Recipe, value: Symbol) -> Note {
        let field = self.setting().field;
        let terms = || recipe.iter().filter(|(weight, _)| *weight != 0);
        let formula = self.written(recipe, &|source| self.source_name(source, true));
        if self.losses().is_some_and(|losses| losses.spoils(recipe)) {
            let sentence =
                format!("The user lacks a sound answer that this sum needs, so {name} is lost.");
            let note =
                Note { sentence, ..note }.reading(terms().map(|&(_, source)| self.cell(source)));
            return note.showing(equation(field, [name.clone(), formula, "?".into()]));
        }
        let numbers = self.written(recipe, &|source| self.value(source).into());
        let note = note
            .showing(equation(
                field,
                [
                    name.clone(),
                    formula.clone(),
                    numbers,
                    value.into(),
                    self.result_text(value),
                ],
            ))
            .reading(terms().map(|&(_, source)| self.cell(source)));
        match terms().count() {
            _ if formula == *name => note.asking(format!("What is {name}?"), value),
            ..=ASKABLE_TERMS => note.asking(format!("What is {name} = {formula}?"), value),
            _ => note,
        }
    }

    fn source_name(&self, source: Operand, bracketed: bool) -> Formula {
        let plan = self.working.narrator();
        match source {
            Operand::Decoded { lane, index } => plan.decoded_label(lane, index),
            Operand::Row { server, row } => match plan.row_label(server, row) {
                label if label.to_string().chars().count() > LONGEST_QUOTED_ROW => Formula::Joined(
                    Separator::Spaces,
                    vec![indexed('S', server), "row".into(), (row + 1).into()],
                )
                .within(Bracket::Round),
                label @ Formula::Sum(..) if bracketed => label.within(Bracket::Round),
                label => label,
            },
        }
    }
}
