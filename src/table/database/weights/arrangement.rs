//! Finds where a file of weights has its features and its outputs, and which outputs are wanted.

use std::collections::HashMap;

use itertools::Itertools;

use super::file::WeightsFile;
use super::headings::{is_allele, is_remark, is_weight, names_features};
use super::long_form::LongForm;
use crate::engine::error::{Result, refuse, require};
use crate::engine::protocol::limits::MAX_COEFFICIENTS;
use crate::engine::wording::{count, list};
use crate::table::database::lookup::{folded, shell_word};
use crate::table::reading::header::tidy;
use crate::table::source::Conventions;
use crate::text::charset::quoted;

/// The names along one side of the file, each with its row or column. A name may be empty.
type Side = Vec<(usize, String)>;

/// The place in the file of one feature's weight in one output.
pub struct WeightCell {
    /// The feature's index in [`Arrangement::features`].
    pub feature: usize,
    pub column: usize,
    pub line: usize,
}

pub struct Output {
    pub name: String,
    pub cells: Vec<WeightCell>,
}

pub struct Arrangement {
    pub features: Vec<String>,
    pub outputs: Vec<Output>,
    /// A note on what else the file has, which was left out.
    pub notice: Option<String>,
}

fn check_count(weights: usize) -> Result<()> {
    require!(
        weights <= MAX_COEFFICIENTS,
        Demand,
        "it has more than {} weights, which is the limit; keep fewer",
        count(MAX_COEFFICIENTS)
    );
    Ok(())
}

/// For each of `names`, whether `--use` picks it. Each of the `wanted` must be among them.
fn picked(names: &[&str], wanted: &[String]) -> Result<Vec<bool>> {
    let mut is_picked = vec![false; names.len()];
    for name in wanted {
        let exact = names.iter().position(|other| other == name);
        let Some(place) =
            exact.or_else(|| names.iter().position(|other| folded(other) == folded(name)))
        else {
            let choices = names
                .iter()
                .map(|other| shell_word(other).unwrap_or_else(|| quoted(other)));
            refuse!(
                Demand,
                "it has no output called {}; pass --use with one of {}",
                quoted(name),
                list(choices, ", ", 8)
            );
        };
        is_picked[place] = true;
    }
    Ok(is_picked)
}

/// The note on the rows or columns that were left out, or `None` if there are none.
fn left_out(names: &[&str], used: &str) -> Option<String> {
    let alleles = match names.iter().any(|name| is_allele(name)) {
        true => "; alleles are not matched, so the table must count each effect allele",
        false => "",
    };
    let shown = list(names.iter().map(|name| quoted(name)), ", ", 8);
    (!names.is_empty()).then(|| format!("{used}, and left out {shown}{alleles}"))
}

impl WeightsFile<'_> {
    /// The features, and the `wanted` outputs. If none is named, all that hold weights are wanted.
    pub fn arrangement(&self, wanted: &[String]) -> Result<Arrangement> {
        let sides = self.sides();
        let is_across = self.has_features_across(&sides)?;
        let [across, down] = sides;
        if is_across {
            let place = |output: usize, feature: usize| (feature, output);
            return self.matrix(across, down, wanted, |_| false, place);
        }
        if let Some(names) = self.name_column() {
            if let Some(long_form) = self.long_form(names) {
                return self.lines(&down, &across, long_form, wanted);
            }
            if wanted.is_empty() {
                self.check_not_long(names, &across)?;
            }
        }
        self.matrix(
            down,
            across,
            wanted,
            |column| self.is_text(column),
            |output, feature| (output, feature),
        )
    }

    /// The names in the header and those down the side. An index and blank columns are left out.
    fn sides(&self) -> [Side; 2] {
        let names = self.name_column();
        let has_weights = |&column: &usize| {
            let is_filled = column > 0 && self.cells(column).iter().any(|cell| !cell.is_empty());
            Some(column) != names && (is_filled || !self.heading(column).is_empty())
        };
        let columns = self.columns().filter(has_weights);
        let name = |row: usize| names.and_then(|column| tidy(self.cells(column).get(row)));
        let rows = (0..self.contents.rows).map(|row| (row, name(row).unwrap_or_default()));
        [
            columns
                .map(|column| (column, self.heading(column).into()))
                .collect(),
            rows.collect(),
        ]
    }

    /// Whether the header is that of a list of features with their weights, and perhaps statistics.
    fn is_list_of_coefficients(&self) -> bool {
        let has = |kind: fn(&str) -> bool| self.columns().any(|column| kind(self.heading(column)));
        has(is_weight)
            && (has(names_features)
                || self.columns().any(|column| {
                    is_remark(self.heading(column)) && !self.is_feature(self.heading(column))
                }))
    }

    /// Whether the features are in the header, and not down the side.
    fn has_features_across(&self, sides: &[Side; 2]) -> Result<bool> {
        let first = |is_wanted: fn(&Self, &str) -> bool| {
            sides
                .each_ref()
                .map(|side| side.iter().find(|(_, name)| is_wanted(self, name)))
        };
        let features = match first(Self::is_feature) {
            [None, None] => first(|file, name| file.lookup.is_by_position(name)),
            named => named,
        };
        match (features, first(Self::is_constant)) {
            ([None, None], _) => refuse!(
                Demand,
                "it names no column of the table; put the features' names in its first line, as pandas.DataFrame(weights, columns=names).to_csv(FILE) does"
            ),
            ([across @ None, _] | [across, None], _) => Ok(across.is_some()),
            _ if self.is_list_of_coefficients() => Ok(false),
            (_, [across, down]) if across.is_some() != down.is_some() => Ok(across.is_some()),
            ([Some((_, across)), Some((_, down))], _) => refuse!(
                Demand,
                "it can be read either way, as {} in its header and {} down its side both name features; give the outputs names that the table does not have",
                quoted(across),
                quoted(down)
            ),
        }
    }

    /// Refuses a file such as `feature,weight,k`, whose last column may be weights or name outputs.
    fn check_not_long(&self, names: usize, columns: &Side) -> Result<()> {
        let (weights, others): (Vec<_>, Vec<_>) =
            columns.iter().partition(|(_, name)| is_weight(name));
        if let ([(_, weights)], [(column, other)]) = (&weights[..], &others[..]) {
            let may_name_outputs = !self.heading(names).is_empty()
                && !self.is_text(*column)
                && self.has_labels(*column)
                && self.has_repeats(*column);
            require!(
                !may_name_outputs || self.conventions != Conventions::Current,
                Demand,
                "{} may name each line's output, or be an output itself; call it output, or pick the outputs as in --use {}",
                quoted(other),
                shell_word(weights).unwrap_or_default()
            );
        }
        Ok(())
    }

    /// For each output of a matrix, whether it holds weights, and not statistics or text.
    fn holding_weights(&self, outputs: &Side, is_text: impl Fn(usize) -> bool) -> Vec<bool> {
        let has_text = outputs.iter().any(|&(place, _)| is_text(place));
        let has_remarks = outputs.iter().any(|(_, name)| is_remark(name));
        let has_weights = outputs.iter().any(|(_, name)| is_weight(name));
        let has_numbers = outputs.iter().any(|&(place, _)| !is_text(place));
        // A stored scenario took every column of numbers for an output.
        let is_annotated = has_text || (has_remarks && self.conventions == Conventions::Current);
        let holds = |(place, name): &(usize, String)| match is_annotated && has_weights {
            true => is_weight(name),
            false if has_text && is_remark(name) => false,
            false => !is_text(*place) || !has_numbers,
        };
        outputs.iter().map(holds).collect()
    }

    /// The arrangement of a matrix. `place` gives the column and line of an output's feature.
    fn matrix(
        &self,
        features: Side,
        mut outputs: Side,
        wanted: &[String],
        is_text: impl Fn(usize) -> bool,
        place: impl Fn(usize, usize) -> (usize, usize),
    ) -> Result<Arrangement> {
        for (index, (_, name)) in outputs.iter_mut().enumerate() {
            *name = tidy(name).unwrap_or_else(|| format!("Z{}", index + 1));
        }
        let names: Vec<&str> = outputs.iter().map(|(_, name)| name.as_str()).collect();
        let is_kept = match wanted {
            [] => self.holding_weights(&outputs, is_text),
            _ => picked(&names, wanted)?,
        };
        let (kept, rest): (Vec<_>, Vec<_>) = outputs
            .iter()
            .zip(is_kept)
            .partition(|&(_, is_kept)| is_kept);
        require!(
            !kept.is_empty(),
            Demand,
            "no column of it is known to hold weights; call that column weight, or name it with --use"
        );
        check_count(features.len() * kept.len())?;

        let output = |&((own, name), _): &(&(usize, String), bool)| {
            let cell = |(feature, (other, _)): (usize, &(usize, String))| {
                let (column, line) = place(*own, *other);
                WeightCell {
                    feature,
                    column,
                    line,
                }
            };
            Output {
                name: name.clone(),
                cells: features.iter().enumerate().map(cell).collect(),
            }
        };
        // What --use leaves out needs no note, but the user must still match any alleles.
        let rest = rest.iter().map(|((_, name), _)| name.as_str());
        let rest: Vec<&str> = rest
            .filter(|name| wanted.is_empty() || is_allele(name))
            .collect();
        let used = list(kept.iter().map(|((_, name), _)| quoted(name)), ", ", 4);
        Ok(Arrangement {
            outputs: kept.iter().map(output).collect(),
            notice: left_out(&rest, &format!("took the weights from {used}")),
            features: features.into_iter().map(|(_, name)| name).collect(),
        })
    }

    /// The arrangement of a file in long form. A feature that an output does not list has weight 0.
    fn lines(
        &self,
        lines: &Side,
        columns: &Side,
        form: LongForm,
        wanted: &[String],
    ) -> Result<Arrangement> {
        let Some(column) = form.weights else {
            refuse!(
                Demand,
                "it has a line for each output and feature, but no one column of weights; call that column weight, or pivot the file to a column for each output"
            );
        };
        check_count(lines.len())?;
        let features: Vec<String> = lines
            .iter()
            .map(|(_, name)| name.clone())
            .unique()
            .collect();
        let feature_places: HashMap<&String, usize> = features.iter().zip(0..).collect();
        let output_of = |line: usize| self.cells(form.outputs).get(line).trim();
        if let Some((line, name)) = lines
            .iter()
            .duplicates_by(|(line, name)| (output_of(*line), name))
            .next()
        {
            refuse!(
                Demand,
                "{} is listed twice for {}; keep one, or add them up",
                quoted(name),
                quoted(output_of(*line))
            );
        }
        let cell = |(line, name): &(usize, String)| {
            let cell = WeightCell {
                feature: feature_places[name],
                column,
                line: *line,
            };
            (output_of(*line), cell)
        };
        let mut cells: HashMap<&str, Vec<WeightCell>> = lines.iter().map(cell).into_group_map();
        let mut names: Vec<&str> = lines
            .iter()
            .map(|&(line, _)| output_of(line))
            .unique()
            .collect();
        if !wanted.is_empty() {
            let mut is_picked = picked(&names, wanted)?.into_iter();
            names.retain(|_| is_picked.next() == Some(true));
        }
        let output = |name: &str| Output {
            name: name.into(),
            cells: cells.remove(name).unwrap_or_default(),
        };
        let rest = columns
            .iter()
            .filter(|(other, _)| ![column, form.outputs].contains(other));
        let rest: Vec<&str> = rest.map(|(_, name)| name.as_str()).collect();
        let reading = format!(
            "read each line as one weight of the output in column {}",
            form.outputs + 1
        );
        Ok(Arrangement {
            outputs: names.into_iter().map(output).collect(),
            notice: left_out(&rest, &reading).or(Some(reading)),
            features: features.clone(),
        })
    }
}
