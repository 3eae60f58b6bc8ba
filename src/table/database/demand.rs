//! A demand on a table's columns, with decimal coefficients, as a demand over the field.

use itertools::Itertools;

use super::build::Table;
use super::catalogue::Catalogue;
use super::labels::Labels;
use super::pieces::Pieces;
use super::readout::Readout;
use super::rounding::{Precision, TOLERANCE, WEIGHTS_TOLERANCE};
use super::rows::{DecimalRow, DecimalRows};
use super::scaled_terms::FittedSum;
use super::weight_check::GivenOutput;
use crate::engine::algebra::field::MAX_MODULUS;
use crate::engine::algebra::{Field, Matrix};
use crate::engine::error::{Error, Result, Subject, refuse, require};
use crate::engine::protocol::limits::MAX_COEFFICIENTS;
use crate::engine::protocol::problem::demand::{Demand, WholeRow, from_rows};
use crate::engine::wording::{count, counted};
use crate::text::charset::quoted;

/// The most whole-number weights in all the pieces of all the outputs.
const MAX_PIECE_WEIGHTS: usize = 4 * MAX_COEFFICIENTS;

/// One output of a file of weights, as sums that fit q.
struct WholeOutput {
    /// The sums of its pieces, the lowest first.
    sums: Vec<FittedSum>,
    /// The pieces add up to the output times 10^places.
    places: i32,
    /// The most by which rounding the weights moves the output, or `None` if they are exact.
    moved: Option<f64>,
}

impl WholeOutput {
    fn precision(&self, least_places: u32) -> Option<Precision> {
        self.moved.map(|moved| Precision::of(moved, least_places))
    }
}

/// Every feature that has a weight in some output, sorted.
fn features(decimal: &DecimalRows) -> Vec<usize> {
    let terms = decimal.rows.iter().flat_map(|row| &row.terms);
    terms
        .map(|&(message, _)| message)
        .sorted()
        .dedup()
        .collect()
}

impl Catalogue {
    /// The demand for these rows, and how to read its result with at most `round` decimal places.
    pub fn demand(
        &self,
        field: Field,
        decimal: &DecimalRows,
        round: Option<u32>,
    ) -> Result<(Demand, Labels)> {
        let labels = self.labels(decimal, round)?;
        if !decimal.from_file {
            return self.typed_demand(field, decimal, round, labels);
        }
        let support = features(decimal).len();
        let pieces = Pieces::for_table(self, field, support);
        require!(
            pieces.count as usize * decimal.rows.len() * support <= MAX_PIECE_WEIGHTS,
            Demand,
            "this table needs each weight in {}, which makes more than {}; pick fewer outputs with --use",
            counted(pieces.count as usize, "piece"),
            count(MAX_PIECE_WEIGHTS)
        );
        let precise = |row: &DecimalRow| self.precise_output(field, row, pieces);
        let outputs = decimal.rows.iter().map(precise).try_collect()?;
        self.file_demand(field, decimal, (outputs, pieces), round, labels)
    }

    /// The labels that follow from the rows as they are given, once those are found sound.
    fn labels(&self, decimal: &DecimalRows, round: Option<u32>) -> Result<Labels> {
        self.check()?;
        let mut used = decimal.rows.iter().flat_map(|row| &row.terms);
        if let Some(fault) = used.find_map(|&(message, _)| self.columns[message].fault.as_ref()) {
            refuse!(Data, "{fault}");
        }
        let checked = decimal.rows.iter().filter(|_| decimal.from_file);
        Ok(Labels {
            names: self.names(),
            outputs: decimal.rows.iter().map(|row| row.name.clone()).collect(),
            given: checked
                .map(|row| GivenOutput::new(self, row, round))
                .collect(),
            table_bits: Some(self.bits()),
            notices: decimal.notices.clone(),
            ..Labels::default()
        })
    }

    /// A readout of a row's constant, to which its pieces are still to be added.
    fn readout(&self, field: Field, row: &DecimalRow, places: u32) -> Readout {
        let mut missing = vec![false; self.rows];
        for &(message, _) in &row.terms {
            for &empty in &self.columns[message].missing {
                missing[empty as usize] = true;
            }
        }
        Readout::new(field, places, self.limbs, row.constant, missing)
    }

    /// The demand whose rows are the typed ones, exactly.
    fn typed_demand(
        &self,
        field: Field,
        decimal: &DecimalRows,
        round: Option<u32>,
        mut labels: Labels,
    ) -> Result<(Demand, Labels)> {
        let mut rows: Vec<WholeRow> = Vec::new();
        for (index, typed) in decimal.rows.iter().enumerate() {
            let places = *self.scales(&typed.terms).end();
            let (terms, _) = self.scaled(&typed.terms, places);
            let sum = self
                .fitted(field, &terms)
                .ok_or_else(|| self.overflow(field, &typed.name, &terms))?;
            let mut readout = self.readout(field, typed, places as u32);
            readout.add_piece(&vec![(index, 1)], &sum.zeros, 0);
            readout.round = round;
            labels.readouts.push(readout);
            rows.push(sum.row);
        }
        let demand = from_rows(field, self.columns.len(), &rows, &labels.names)?;
        check_names(&labels)?;
        Ok((demand, labels))
    }

    /// The output with as many places as fit these pieces, or `None` if not even weights of 1 do.
    fn whole_output(&self, field: Field, row: &DecimalRow, pieces: Pieces) -> Option<WholeOutput> {
        let scales = self.scales(&row.terms);
        let exact = *scales.end();
        scales.rev().find_map(|places| {
            let (terms, moved) = self.scaled(&row.terms, places);
            // The highest piece is the one that may not fit, so it is tried first.
            let sums = (0..pieces.count)
                .rev()
                .map(|index| self.fitted(field, &pieces.piece(&terms, index)));
            let mut sums: Vec<FittedSum> = sums.collect::<Option<_>>()?;
            sums.reverse();
            Some(WholeOutput {
                sums,
                places,
                moved: (places < exact).then_some(moved),
            })
        })
    }

    /// The output in pieces with its precision, or an error if that is outside the tolerance.
    fn precise_output(
        &self,
        field: Field,
        row: &DecimalRow,
        pieces: Pieces,
    ) -> Result<(WholeOutput, Option<Precision>)> {
        // A column of zeros adds nothing whatever its weight, so it gets 1, which keeps it in W.
        let terms = row.terms.iter().copied();
        let (idle, terms): (Vec<_>, Vec<_>) =
            terms.partition(|&(message, _)| self.columns[message].is_zero());
        let active = DecimalRow {
            terms,
            name: row.name.clone(),
            constant: row.constant,
        };
        let size = self.size(&active.terms);
        let mut output = self
            .whole_output(field, &active, pieces)
            .filter(|output| {
                output
                    .moved
                    .is_none_or(|moved| moved.is_finite() && moved <= WEIGHTS_TOLERANCE * size)
            })
            .ok_or_else(|| self.imprecision(field, &active))?;
        output.sums[0]
            .row
            .extend(idle.into_iter().map(|(message, _)| (message, 1)));
        let precision = output.precision(Precision::places_for(size));
        Ok((output, precision))
    }

    /// The error for an output that cannot be had within the tolerance. It names the longest column.
    fn imprecision(&self, field: Field, row: &DecimalRow) -> Error {
        let messages = row.terms.iter().map(|&(message, _)| message);
        let longest = messages.max_by_key(|&message| self.columns[message].bounds.iter().max());
        let cure = match (field.modulus() < MAX_MODULUS, self.uncut_by_format) {
            (true, _) => "leave q to its default",
            (_, true) => "set format = 5 in the scenario, which cuts long numbers into limbs",
            _ => "round that column, or split the table so that it has room for more limbs",
        };
        Subject::Demand.error(format!(
            "{} cannot be had to a millionth of its size, as the numbers of {} leave q too few digits for the weights; {cure}",
            quoted(&row.name),
            quoted(&self.names().message(longest.unwrap_or(0)))
        ))
    }

    /// The demand from whose result all the pieces of these outputs follow.
    fn file_demand(
        &self,
        field: Field,
        decimal: &DecimalRows,
        (outputs, pieces): (Vec<(WholeOutput, Option<Precision>)>, Pieces),
        round: Option<u32>,
        mut labels: Labels,
    ) -> Result<(Demand, Labels)> {
        check_names(&labels)?;
        let support = features(decimal);
        let sums = outputs.iter().flat_map(|(output, _)| &output.sums);
        let mut rows = Matrix::zero(outputs.len() * pieces.count as usize, support.len());
        for (index, sum) in sums.enumerate() {
            for &(message, weight) in &sum.row {
                rows[index][support.partition_point(|&member| member < message)] =
                    field.symbol(weight);
            }
        }
        let (demand, mixes) = Demand::spanning(field, self.columns.len(), support, &rows)?;

        let mixes = mixes.chunks(pieces.count as usize);
        for (row, (output, precision), mixes) in itertools::izip!(&decimal.rows, outputs, mixes) {
            let mut readout = self.readout(field, row, output.places.max(0) as u32);
            let raised = output.places.min(0).unsigned_abs();
            for (index, sum, mix) in itertools::izip!(0.., &output.sums, mixes) {
                readout.add_piece(mix, &sum.zeros, raised + pieces.shift(index));
            }
            let places = precision.map(|precision| precision.places);
            readout.round = round.into_iter().chain(places).min();
            labels.error = precision
                .map_or(0.0, |precision| precision.error)
                .max(labels.error);
            labels.readouts.push(readout);
        }
        labels
            .notices
            .extend(precision_notices(&labels, &demand, round));
        Ok((demand, labels))
    }
}

fn check_names(labels: &Labels) -> Result<()> {
    match labels.outputs.iter().duplicates().next() {
        Some(name) => refuse!(
            Demand,
            "two outputs are called {}; rename one",
            quoted(name)
        ),
        None => Ok(()),
    }
}

/// The notes on what precision costs: any rounding, and any sums beyond one for each output.
fn precision_notices(labels: &Labels, demand: &Demand, round: Option<u32>) -> Vec<String> {
    let rounded = (labels.error > 0.0).then(|| {
        format!(
            "the weights were rounded to fit q, so a result may be off by up to {:e}{}",
            labels.error,
            round.map_or("", |_| ", besides --round")
        )
    });
    let (sums, outputs) = (demand.matrix().height(), labels.outputs.len());
    let pieces = (sums > outputs).then(|| {
        format!(
            "this table's numbers leave q few digits for weights, so {} sums are fetched for {}",
            count(sums),
            counted(outputs, "output")
        )
    });
    rounded.into_iter().chain(pieces).collect()
}

impl Table {
    /// The demand that scenario format 4 makes of a file of weights, with one piece for each output,
    /// or `None` if a number would be outside the tolerance. As that choice depends on the weights,
    /// it is only for replaying a stored run in one process.
    pub fn demand_in_one_piece(&self, decimal: &DecimalRows) -> Option<(Demand, Labels)> {
        let (catalogue, field) = (&self.catalogue, self.database.field());
        let whole = |row: &DecimalRow| {
            let output = catalogue.whole_output(field, row, Pieces::ONE)?;
            let precision = output.precision(0);
            Some((output, precision))
        };
        let outputs: Vec<(WholeOutput, Option<Precision>)> =
            decimal.rows.iter().map(whole).collect::<Option<_>>()?;
        let is_sure = decimal
            .rows
            .iter()
            .zip(&outputs)
            .all(|(row, (_, precision))| {
                precision.is_none_or(|precision| {
                    precision.error <= TOLERANCE * catalogue.size(&row.terms)
                })
            });
        let labels = catalogue.labels(decimal, self.source.round).ok()?;
        let (demand, labels) = catalogue
            .file_demand(
                field,
                decimal,
                (outputs, Pieces::ONE),
                self.source.round,
                labels,
            )
            .ok()?;
        (is_sure || self.is_within_tolerance(&demand, &labels)).then_some((demand, labels))
    }

    /// Whether every number that this demand gives is within the tolerance, by working all out.
    fn is_within_tolerance(&self, demand: &Demand, labels: &Labels) -> bool {
        let members = demand
            .support()
            .iter()
            .map(|&message| self.database.message(message));
        let result = demand
            .matrix()
            .times(demand.field(), &Matrix::from_rows(members))
            .to_rows();
        let mut outputs = labels.given.iter().zip(&labels.readouts);
        outputs.all(|(given, readout)| {
            (0..self.catalogue.rows).all(|row| given.agrees(readout, &self.database, &result, row))
        })
    }
}
