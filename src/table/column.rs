//! One series of a table: whether it is numeric, its decimal mark, and its symbols.

use itertools::Itertools;

use super::number::{self, DecimalMark, Flaw, MAX_DIGITS, is_missing};
use super::outline::Outline;
use crate::algebra::{Field, Symbol};
use crate::error::{Result, Subject};
use crate::protocol::problem::demand_text::Decimal;

/// What the cells of a series look like.
#[derive(Default)]
pub struct Survey {
    pub series: usize,
    pub numbers: usize,
    pub first_text: Option<usize>,
    texts: usize,
    /// The cells that are numbers with only that decimal mark.
    points: usize,
    commas: usize,
    /// Cells such as 1,234, which the two marks read differently.
    first_ambiguous: Option<usize>,
    ambiguous_comma: bool,
}

impl Survey {
    pub fn of(outline: &Outline, series: usize) -> Self {
        let mut survey = Self {
            series,
            ..Self::default()
        };
        for position in 0..outline.length() {
            let cell = outline.cell(series, position);
            if !is_missing(cell) {
                survey.add(cell, position);
            }
        }
        survey
    }

    #[inline]
    fn add(&mut self, cell: &str, position: usize) {
        let with_point = number::parse(cell, DecimalMark::Point);
        // Once points are in the lead, one more needs no second reading.
        let settled = with_point.is_ok()
            && (self.points > self.commas || cell.bytes().all(|byte| byte != b'.' && byte != b','));
        let with_comma = if settled {
            with_point
        } else {
            number::parse(cell, DecimalMark::Comma)
        };
        match (with_point, with_comma) {
            (Err(Flaw::NotANumber), Err(Flaw::NotANumber)) => {
                self.first_text.get_or_insert(position);
                return self.texts += 1;
            }
            (_, Err(Flaw::NotANumber)) => self.points += 1,
            (Err(Flaw::NotANumber), _) => self.commas += 1,
            _ if with_point != with_comma => {
                self.first_ambiguous.get_or_insert(position);
                self.ambiguous_comma |= cell.contains(',');
            }
            _ => {}
        }
        self.numbers += 1;
    }

    /// At least half of the cells that are not empty must be numbers.
    pub fn is_numeric(&self) -> bool {
        self.numbers >= self.texts
    }

    fn own_mark(&self) -> Option<DecimalMark> {
        let leader = if self.points >= self.commas {
            DecimalMark::Point
        } else {
            DecimalMark::Comma
        };
        (self.points + self.commas > 0).then_some(leader)
    }

    /// The mark of every series that shows one, if they agree.
    pub fn shared_mark(surveys: &[Self]) -> Option<DecimalMark> {
        surveys
            .iter()
            .filter_map(Self::own_mark)
            .all_equal_value()
            .ok()
    }

    pub fn mark(&self, shared: Option<DecimalMark>, outline: &Outline) -> Result<DecimalMark> {
        match (self.own_mark().or(shared), self.first_ambiguous) {
            (Some(mark), _) => Ok(mark),
            (None, Some(position)) if self.ambiguous_comma || !outline.uses_commas_or_one_column() => {
                Err(Subject::Data.error(format!(
                    "{}, which is ambiguous: a decimal, or thousands; pass --decimal point or --decimal comma",
                    outline.describe(self.series, position)
                )))
            }
            (None, _) => Ok(DecimalMark::Point),
        }
    }
}

/// A message. Its symbols are its numbers times 10^places, mod q.
pub struct Column {
    pub name: String,
    pub places: u32,
    /// The largest size among the scaled numbers, saturating.
    pub largest: u128,
    /// The positions of the empty cells, whose symbols are 0.
    pub missing: Vec<u32>,
}

impl Column {
    pub fn read(
        outline: &Outline,
        series: usize,
        name: String,
        mark: DecimalMark,
        field: Field,
    ) -> Result<(Self, Vec<Symbol>)> {
        let mut column = Self {
            name,
            places: 0,
            largest: 0,
            missing: Vec::new(),
        };
        let mut symbols: Vec<Symbol> = Vec::with_capacity(outline.length());
        let times = |symbol: Symbol, power: u128| {
            field.symbol(i128::from(symbol) * i128::from(field.symbol(power as i128)))
        };
        for position in 0..outline.length() {
            let cell = outline.cell(series, position);
            if is_missing(cell) {
                column.missing.push(position as u32);
                symbols.push(0);
                continue;
            }
            let Decimal { digits, places } = number::parse(cell, mark).map_err(|flaw| {
                let problem = match flaw {
                    Flaw::TooLong => format!("needs more than {MAX_DIGITS} digits; round it"),
                    Flaw::NotANumber if number::is_number(cell) => {
                        "has the other decimal mark; use one mark throughout".into()
                    }
                    Flaw::NotANumber => "is not a number; correct it, or write NA".into(),
                };
                Subject::Data.error(format!(
                    "{}, which {problem}",
                    outline.describe(series, position)
                ))
            })?;
            if places > column.places {
                let power = 10u128.pow(places - column.places);
                symbols
                    .iter_mut()
                    .for_each(|symbol| *symbol = times(*symbol, power));
                (column.places, column.largest) = (places, column.largest.saturating_mul(power));
            }
            let power = 10u128.pow(column.places - places);
            column.largest = column
                .largest
                .max(digits.unsigned_abs().saturating_mul(power));
            symbols.push(
                digits
                    .checked_mul(power as i128)
                    .map_or_else(|| times(field.symbol(digits), power), |it| field.symbol(it)),
            );
        }
        Ok((column, symbols))
    }
}
