//! A demand's rows from a file of weights, as pandas, R, statsmodels and numpy save a model.

mod arrangement;
mod file;
mod headings;
mod long_form;

use std::path::PathBuf;

use itertools::Itertools;

use self::arrangement::{Arrangement, Output};
use self::file::{WeightsFile, without_options};
use super::catalogue::Catalogue;
use super::lookup::Lookup;
use super::rows::{DecimalRow, DecimalRows};
use crate::engine::error::{Result, Subject, refuse, require};
use crate::engine::progress::Progress;
use crate::engine::protocol::problem::demand_text::{Decimal, Mention};
use crate::engine::wording::list;
use crate::files::errors;
use crate::files::read::{MEBIBYTE, Text, read_table};
use crate::table::source::Conventions;
use crate::text::charset::quoted;

const MAX_BYTES: u64 = 128 * MEBIBYTE;

/// A file of weights, and which of its outputs are wanted.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct WeightsSource {
    pub file: PathBuf,
    /// The names that `--use` gives, or none for every output.
    pub outputs: Vec<String>,
}

/// What a name along the features' side stands for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Feature {
    Message(usize),
    Constant,
    /// A name that is no numeric column of the table, and has only weights of 0.
    Unused,
}

impl DecimalRows {
    pub fn read_weights(
        source: &WeightsSource,
        catalogue: &Catalogue,
        conventions: Conventions,
        progress: &Progress,
    ) -> Result<Self> {
        let path = &source.file;
        let text = read_table(Some(path), MAX_BYTES)
            .map_err(|error| Subject::Demand.error(without_options(&error.to_string())))?;
        let mut rows =
            Self::parse_weights(&text, &source.outputs, catalogue, conventions, progress)
                .map_err(|error| errors::about(path, error))?;
        for notice in &mut rows.notices {
            *notice = format!("{}: {notice}", path.display());
        }
        Ok(rows)
    }

    /// Reads the `wanted` outputs from the text of a file, or all if none is named.
    pub fn parse_weights(
        text: &Text,
        wanted: &[String],
        catalogue: &Catalogue,
        conventions: Conventions,
        progress: &Progress,
    ) -> Result<Self> {
        let lookup = Lookup::new(catalogue);
        let file = WeightsFile::parse(text, &lookup, conventions, progress)?;
        let arrangement = file.arrangement(wanted)?;
        let weights: Vec<Vec<Decimal>> = arrangement
            .outputs
            .iter()
            .map(|output| file.weights(output, &arrangement.features))
            .try_collect()?;
        let (features, feature_notices) = file.features(&arrangement, &weights)?;

        let row = |(output, weights): (&Output, Vec<Decimal>)| {
            let mut row = DecimalRow {
                name: output.name.clone(),
                terms: Vec::new(),
                constant: Decimal::default(),
            };
            for (cell, weight) in output.cells.iter().zip(weights) {
                match features[cell.feature] {
                    Feature::Constant => row.constant = weight,
                    Feature::Message(message) if weight.digits != 0 => {
                        row.terms.push((message, weight))
                    }
                    Feature::Message(_) | Feature::Unused => {}
                }
            }
            row
        };
        let rows: Vec<DecimalRow> = arrangement.outputs.iter().zip(weights).map(row).collect();
        require!(
            rows.iter().any(|row| !row.terms.is_empty()),
            Demand,
            "every weight is 0, so each output is just its constant; there is nothing to fetch"
        );
        let notices = file
            .contents
            .notices
            .iter()
            .map(|notice| without_options(notice));
        Ok(Self {
            rows,
            from_file: true,
            notices: notices
                .chain(arrangement.notice)
                .chain(feature_notices)
                .collect(),
        })
    }
}

impl WeightsFile<'_> {
    /// The weight in each of an output's cells.
    fn weights(&self, output: &Output, features: &[String]) -> Result<Vec<Decimal>> {
        let mut weights: Vec<Decimal> = Vec::new();
        for cell in &output.cells {
            if let Some(fault) = self
                .numbers(cell.column)
                .and_then(|draft| draft.fault.as_ref())
            {
                refuse!(Demand, "{}", without_options(fault));
            }
            weights.push(self.weight(cell.column, cell.line).map_err(|cause| {
                let (feature, output) = (quoted(&features[cell.feature]), quoted(&output.name));
                Subject::Demand.error(format!("the weight of {feature} in {output} {cause}"))
            })?);
        }
        Ok(weights)
    }

    /// What one name stands for. A name such as `x1` is refused if only its number finds a column,
    /// since statsmodels numbers the features of a model, which need not be the table's.
    fn feature(&self, name: &str) -> Result<Feature> {
        if self.is_constant(name) {
            return Ok(Feature::Constant);
        }
        let is_guess = self.lookup.is_by_position(name) && name.starts_with('x');
        require!(
            !is_guess || self.conventions != Conventions::Current,
            Demand,
            "no column is called {}, and its place in the table is only a guess; fit the model on a DataFrame, or set the weights' index to its columns, so that the file has the real names",
            quoted(name)
        );
        self.lookup.find(&Mention::new(name)).map(Feature::Message)
    }

    /// What each of the arrangement's features stands for, and the notes on those.
    fn features(
        &self,
        arrangement: &Arrangement,
        weights: &[Vec<Decimal>],
    ) -> Result<(Vec<Feature>, Vec<String>)> {
        let names = &arrangement.features;
        let mut is_used = vec![false; names.len()];
        for (output, weights) in arrangement.outputs.iter().zip(weights) {
            for (cell, weight) in output.cells.iter().zip(weights) {
                is_used[cell.feature] |= weight.digits != 0;
            }
        }
        let resolve = |(name, is_used): (&String, bool)| match self.feature(name) {
            Err(_) if !is_used => Ok(Feature::Unused),
            found => found,
        };
        let features: Vec<Feature> = names.iter().zip(is_used).map(resolve).try_collect()?;
        let named = || names.iter().zip(features.iter().copied());
        let mut repeats = named()
            .filter(|&(_, feature)| feature != Feature::Unused)
            .duplicates_by(|&(_, feature)| feature);
        if let Some((name, _)) = repeats.next() {
            refuse!(
                Demand,
                "{} is listed twice; keep one, or add them up",
                quoted(name)
            );
        }

        let mut numbered: Vec<String> = Vec::new();
        let mut unused: Vec<String> = Vec::new();
        for (name, feature) in named() {
            match feature {
                Feature::Message(message) if self.lookup.is_by_position(name) => {
                    numbered.push(self.lookup.meaning(name, message))
                }
                Feature::Unused => unused.push(quoted(name)),
                _ => {}
            }
        }
        let notice = |opening: &str, items: Vec<String>| {
            (!items.is_empty()).then(|| format!("{opening}: {}", list(items.iter(), ", ", 8)))
        };
        let notices = [
            notice("features are matched by their numbers", numbered),
            notice(
                "these are no numeric columns, which does no harm as their weights are 0",
                unused,
            ),
        ];
        Ok((features, notices.into_iter().flatten().collect()))
    }
}
