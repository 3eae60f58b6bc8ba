//! Recognises a file that has a line for each output and feature.

use itertools::Itertools;

use super::file::WeightsFile;
use super::headings::{is_remark, is_weight, names_outputs};

/// The columns of a file in long form, besides the one that names the features.
pub struct LongForm {
    /// The column that names each line's output.
    pub outputs: usize,
    /// The column of the weights, or `None` if several could be it.
    pub weights: Option<usize>,
}

impl WeightsFile<'_> {
    /// Whether a column could name outputs: it has text or only whole numbers, and no other role.
    pub fn has_labels(&self, column: usize) -> bool {
        let heading = self.heading(column);
        let is_label = |cell: &str| match self.is_text(column) {
            true => !cell.trim().is_empty(),
            false => cell.trim().trim_end_matches(".0").parse::<u32>().is_ok(),
        };
        !is_remark(heading) && !is_weight(heading) && self.cells(column).iter().all(is_label)
    }

    pub fn has_repeats(&self, column: usize) -> bool {
        !self.cells(column).iter().all_unique()
    }

    /// The file's long form, if it is in one. `names` is the column that names the features.
    pub fn long_form(&self, names: usize) -> Option<LongForm> {
        // Under a header, a first column with no heading is an index, even if its numbers repeat.
        let has_header = self
            .columns()
            .any(|column| !self.heading(column).is_empty());
        let is_index = |column: usize| {
            column == 0 && has_header && self.heading(0).is_empty() && !self.is_text(0)
        };
        let others = || {
            self.columns()
                .filter(move |&column| column != names && !is_index(column))
        };
        let named_weights = others()
            .filter(|&column| is_weight(self.heading(column)))
            .exactly_one()
            .ok();
        let has_remarks = others().any(|column| is_remark(self.heading(column)));

        // Whole numbers to the right of the features are weights, unless another column is called so.
        let candidates = || {
            others().filter(move |&column| {
                (self.is_text(column) || column < names || named_weights.is_some())
                    && self.has_labels(column)
            })
        };
        let tells_lines_apart = |&column: &usize| {
            let mut pairs = self.cells(names).iter().zip(self.cells(column).iter());
            self.has_repeats(names) && pairs.all_unique()
        };
        let leads_in_groups =
            |&column: &usize| column < names && !has_remarks && self.has_repeats(column);
        let outputs = candidates()
            .find(|&column| names_outputs(self.heading(column)))
            .or_else(|| candidates().find(tells_lines_apart))
            .or_else(|| candidates().find(leads_in_groups))?;

        let is_number = |&column: &usize| {
            column != outputs && !self.is_text(column) && !is_remark(self.heading(column))
        };
        let weights = named_weights.or(others().filter(is_number).exactly_one().ok());
        Some(LongForm { outputs, weights })
    }
}
