//! The chart's vertical axis: a range that the rates fill, with round ticks on whole rows.

use itertools::iproduct;

/// The finest step between ticks. The labels of a finer one would not fit.
const FINEST: f64 = 1e-4;

/// The round numbers 1, 2, 5, 10, 20, 50 and so on, up to 500,000.
pub fn round_steps() -> impl Iterator<Item = usize> {
    (0..6).flat_map(|power| [1, 2, 5].map(|digit| digit * 10usize.pow(power)))
}

pub struct RateScale {
    /// The rate that one row spans.
    unit: f64,
    /// The rate at the middle of the top row, as a multiple of `unit`.
    top: usize,
    rows_per_tick: usize,
    decimals: usize,
}

impl RateScale {
    /// The finest scale on which `rows` rows hold the rates from `least` to `most`.
    pub fn new(least: f64, most: f64, rows: usize) -> Self {
        let spacings = if rows < 9 { 1..=3 } else { 2..=rows / 3 + 1 };
        let fitting = iproduct!(round_steps(), spacings).filter_map(|(step, rows_per_tick)| {
            let unit = step as f64 * FINEST / rows_per_tick as f64;
            let [bottom, top] = [least, most].map(|rate| (rate / unit).round() as usize);
            let spare = rows.checked_sub(top - bottom + 1)?;
            // No rate is above 1 or below 0, so no row is spent there if it can be helped.
            let limit = ((1.0 / unit).round() as usize).max(top);
            Some(Self {
                unit,
                top: (top + spare.div_ceil(2)).min(limit).max(rows - 1),
                rows_per_tick,
                decimals: 4usize.saturating_sub(step.ilog10() as usize),
            })
        });
        let finest = fitting.min_by(|left, right| {
            (left.unit.total_cmp(&right.unit)).then(left.rows_per_tick.cmp(&right.rows_per_tick))
        });
        finest.expect("the coarsest step puts every rate on one row")
    }

    /// How many rows below the top edge a rate lies. A row's middle is at a half.
    pub fn depth(&self, rate: f64) -> f64 {
        self.top as f64 + 0.5 - rate / self.unit
    }

    pub fn label(&self, row: usize) -> Option<String> {
        let units = self.top.checked_sub(row)?;
        let rate = units as f64 * self.unit;
        (units.is_multiple_of(self.rows_per_tick) && rate <= 1.0 + FINEST / 2.0)
            .then(|| format!("{rate:.*}", self.decimals))
    }
}
