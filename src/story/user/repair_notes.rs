//! The repair of silent and lying servers' answers, told to the user.

use itertools::Itertools;

use super::story::UserStory;
use crate::engine::algebra::Symbol;
use crate::engine::algebra::interpolation::Interpolation;
use crate::engine::protocol::contract::plan::Operand;
use crate::engine::wording::{sentence, servers_named};
use crate::story::notation::formula::Formula;
use crate::story::notation::{self, equation, indexed, sign_or_coefficient};
use crate::story::pictures::{AnswerCurve, CurvePoint};
use crate::story::steps::cell::Cell;
use crate::story::steps::note::Note;
use crate::story::steps::story::Story;

/// The most servers that the picture of the repair shows.
const MOST_POINTS: usize = 9;

impl UserStory<'_> {
    /// A server's answer to the sent row with index `place` in the first block, if it gave one.
    pub fn said(&self, server: usize, place: usize) -> Option<Symbol> {
        self.walk
            .run
            .answers()
            .get(server)?
            .symbols()
            .get(place)
            .copied()
    }

    /// A server's repaired answer to a row: its value on the curve that the decoder used.
    pub fn mended(&self, server: usize, row: usize) -> Symbol {
        let field = self.setting().field;
        let essential = self.setting().shape.essential_servers();
        let values = (0..essential).map(|server| self.value(Operand::Row { server, row }));
        field.sum_products(
            Interpolation::new(field, 0..essential)
                .weights(server)
                .into_iter()
                .zip(values),
        )
    }

    fn faulty(&self) -> Vec<usize> {
        [self.walk.run.lying.clone(), self.walk.run.silent()].concat()
    }

    pub fn repair_note(&self, row: usize) -> Note {
        let (run, field, shape) = (&self.walk.run, self.setting().field, self.setting().shape);
        let (essential, cell) = (shape.essential_servers(), |server: usize| Cell::Row {
            server,
            row,
        });
        let rule = format!(
            "True answers lie on one {}, which any {essential} of them fix.",
            if essential == 2 { "line" } else { "curve" }
        );
        if let (Some(_), Some(trouble)) = (&run.failure, self.walk.trouble()) {
            return Note::new("No repair", format!("{rule} But {trouble}."));
        }
        let (faulty, silent) = (self.faulty(), run.silent());
        let findings = [
            (!run.lying.is_empty()).then(|| {
                format!(
                    "what {} said is off it, so it is a lie",
                    servers_named(&run.lying)
                )
            }),
            (!silent.is_empty()).then(|| {
                format!(
                    "for the silent {}, the user reads the answer off it",
                    servers_named(&silent)
                )
            }),
            faulty
                .is_empty()
                .then(|| "all are on it, so nothing needs mending".into()),
        ];
        let findings = findings
            .iter()
            .flatten()
            .map(|clause| sentence(clause))
            .join(" ");
        let basis = (0..shape.servers())
            .filter(|server| !faulty.contains(server))
            .take(essential)
            .collect_vec();
        let curve = Interpolation::new(field, basis.iter().copied());
        let mut note = Note::new("The repair", format!("{rule} {findings}"));
        // With nothing to mend, the last answer shows how each spare one is checked.
        for &server in faulty
            .iter()
            .chain(faulty.is_empty().then_some(&(shape.servers() - 1)))
            .take(2)
        {
            let written = |term: &dyn Fn(usize) -> Formula| {
                let terms = curve.weights(server).into_iter().zip(&basis);
                notation::sum(
                    terms.map(|(weight, &other)| (sign_or_coefficient(field, weight), term(other))),
                )
            };
            let (name, value) = (indexed('S', server), self.mended(server, row));
            let formula = written(&|other| indexed('S', other));
            let numbers = written(&|other| self.mended(other, row).into());
            note = note.asking(format!("What is the true {name} = {formula}?"), value);
            note = note.showing(equation(field, [name, formula, numbers, value.into()]));
        }
        note.reading(basis.into_iter().map(cell))
            .writing(faulty.into_iter().map(cell))
    }

    pub fn repair_picture(&self, row: usize) -> Option<AnswerCurve> {
        let (run, shape) = (&self.walk.run, self.setting().shape);
        let servers = self
            .faulty()
            .into_iter()
            .chain(0..shape.servers())
            .unique()
            .take(MOST_POINTS)
            .sorted();
        let point = |server: usize| CurvePoint {
            server,
            said: self.said(server, row),
            truth: self.mended(server, row),
        };
        (run.is_answered() && run.failure.is_none()).then(|| AnswerCurve {
            fixed_by: shape.essential_servers(),
            modulus: self.setting().field.modulus(),
            points: servers.map(point).collect(),
        })
    }
}
