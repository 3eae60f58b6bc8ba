//! The repair of silent and lying servers' answers, told to the user.

use itertools::Itertools;

use super::story::UserStory;
use crate::engine::algebra::Symbol;
use crate::engine::algebra::interpolation::Interpolation;
use crate::engine::protocol::contract::plan::Operand;
use crate::engine::protocol::exchange::setting::Setting;
use crate::engine::wording::{sentence, servers_named};
use crate::story::notation::formula::Formula;
use crate::story::notation::{self, equation, indexed, sign_or_coefficient};
use crate::story::pictures::{AnswerCurve, CurvePoint};
use crate::story::steps::cell::Cell;
use crate::story::steps::framing::curve_name;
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

    /// The servers that lied about the sent row with index `place`, in the first block.
    pub fn liars_at(&self, place: usize) -> Vec<usize> {
        let row = self.setting().layout.sent()[place] as usize;
        let liars = self.walk.run.lying.iter().copied();
        liars
            .filter(|&server| self.said(server, place) != Some(self.mended(server, row)))
            .collect()
    }

    /// The sentences on what the repair finds in one row, where these servers lied.
    fn findings(&self, liars: &[usize]) -> String {
        let run = &self.walk.run;
        let silent = run.silent();
        let lie = match (liars, &run.lying[..]) {
            ([], []) => silent
                .is_empty()
                .then(|| "all are on it, so nothing needs mending".into()),
            ([], elsewhere) => Some(format!(
                "no answer is off it here, but {} lied elsewhere",
                servers_named(elsewhere)
            )),
            _ => Some(format!(
                "what {} said is off it, so it is a lie",
                servers_named(liars)
            )),
        };
        let silence = (!silent.is_empty()).then(|| {
            format!(
                "for the silent {}, the user reads the answer off it",
                servers_named(&silent)
            )
        });
        let clauses = lie.into_iter().chain(silence);
        clauses.map(|clause| sentence(&clause)).join(" ")
    }

    /// The note that checks and mends the answers to the sent row with index `place`.
    pub fn repair_note(&self, place: usize) -> Note {
        let Setting { field, shape, .. } = *self.setting();
        let sent = self.setting().layout.sent();
        let row = sent[place] as usize;
        let cell = |server: usize| Cell::Row { server, row };
        let essential = shape.essential_servers();
        let which = match sent.len() {
            1 => String::new(),
            _ => format!(" to row {}", row + 1),
        };
        let rule = format!(
            "True answers{which} lie on one {}, which any {essential} of them fix.",
            curve_name(shape)
        );
        if let (Some(_), Some(trouble)) = (&self.walk.run.failure, self.walk.trouble()) {
            return Note::new("No repair", format!("{rule} But {trouble}."));
        }
        let liars = self.liars_at(place);
        let findings = self.findings(&liars);
        let mended = [liars, self.walk.run.silent()].concat();
        let faulty = self.faulty();
        let basis = (0..shape.servers())
            .filter(|server| !faulty.contains(server))
            .take(essential)
            .collect_vec();
        let curve = Interpolation::new(field, basis.iter().copied());
        let mut note = Note::new("The repair", format!("{rule} {findings}"));
        // With nothing to mend, the last answer outside the basis shows how each is checked.
        let checked = (0..shape.servers()).rfind(|server| !basis.contains(server));
        let checked = checked.filter(|_| mended.is_empty());
        for server in mended.iter().copied().chain(checked).take(2) {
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
            .writing(mended.into_iter().map(cell))
    }

    pub fn repair_picture(&self, place: usize) -> Option<AnswerCurve> {
        let row = self.setting().layout.sent()[place] as usize;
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
            said: self.said(server, place),
            truth: self.mended(server, row),
        };
        (run.is_answered() && run.failure.is_none()).then(|| AnswerCurve {
            fixed_by: shape.essential_servers(),
            modulus: self.setting().field.modulus(),
            points: servers.map(point).collect(),
        })
    }
}
