//! Gathers the cells of one series: its numbers, and a tally of what else it holds.

use super::cell_parser::{CellParser, is_not_available, suffix, truth_value};
use super::fast_numbers::{self, ShortCells};
use super::number::{self, Exact, Flaw};
use super::records::Extent;
use crate::table::source::DecimalMark;

/// A cell to quote in an error or a notice.
#[derive(Clone, Debug)]
pub struct ExampleCell {
    pub line: usize,
    /// The cell's column in the file, from 0.
    pub column: usize,
    pub text: String,
}

/// A tally of a series' cells. Only `flawed` and `long` depend on the decimal mark in use.
#[derive(Debug, Default)]
pub struct CellSummary {
    pub numbers: usize,
    /// How many of the numbers have a currency, a percent sign or an accountant's minus.
    pub amounts: usize,
    pub texts: usize,
    /// How many of the texts are True or False.
    pub booleans: usize,
    /// How many missing values have a mark other than NA.
    pub other_marks: usize,
    /// How many cells read as numbers only with a decimal point, and how many only with a comma.
    pub showing: [usize; 2],
    /// For each decimal mark, whether a cell that shows it groups thousands with the other mark.
    pub grouping: [bool; 2],
    /// The first cell like 1.234 and the first like 1,234, which the two marks read differently.
    pub ambiguous: [Option<ExampleCell>; 2],
    /// The first text that is a number with letters after it. Other text goes in `first_text`.
    pub first_suffixed: Option<ExampleCell>,
    pub first_text: Option<ExampleCell>,
    /// The first number that could not be read.
    pub flawed: Option<(ExampleCell, Flaw)>,
    /// The first two different currencies in the series.
    pub currencies: Vec<String>,
    /// The positions of the missing values.
    pub missing: Vec<u32>,
    /// The numbers that do not fit [`Series::digits`], by position.
    pub long: Vec<(u32, Exact)>,
}

impl CellSummary {
    /// Whether at least half of the cells that are not missing are numbers.
    pub fn is_numeric(&self) -> bool {
        self.is_plainly_numeric() || self.numbers >= self.texts.max(1)
    }

    /// Whether the series is numeric even if amounts and missing marks other than NA count as text.
    pub fn is_plainly_numeric(&self) -> bool {
        self.numbers - self.amounts >= self.texts + self.amounts + self.other_marks
    }

    /// Whether every cell that is not missing is True or False, and there is one.
    pub fn is_boolean(&self) -> bool {
        self.numbers == 0 && self.booleans == self.texts.max(1)
    }

    /// Adds the summary of later cells, the first of which is at position `offset`.
    pub fn append(&mut self, later: Self, offset: usize) {
        let offset = offset as u32;
        self.numbers += later.numbers;
        self.amounts += later.amounts;
        self.texts += later.texts;
        self.booleans += later.booleans;
        self.other_marks += later.other_marks;
        for (mark, ambiguous) in later.ambiguous.into_iter().enumerate() {
            self.showing[mark] += later.showing[mark];
            self.grouping[mark] |= later.grouping[mark];
            self.ambiguous[mark] = self.ambiguous[mark].take().or(ambiguous);
        }
        self.first_text = self.first_text.take().or(later.first_text);
        self.first_suffixed = self.first_suffixed.take().or(later.first_suffixed);
        self.flawed = self.flawed.take().or(later.flawed);
        for currency in &later.currencies {
            self.add_currency(currency);
        }
        self.missing
            .extend(later.missing.iter().map(|at| at + offset));
        self.long
            .extend(later.long.iter().map(|&(at, number)| (at + offset, number)));
    }

    fn add_currency(&mut self, currency: &str) {
        if self.currencies.len() < 2 && self.currencies.iter().all(|known| known != currency) {
            self.currencies.push(currency.into());
        }
    }
}

/// The cells of one column, or with `--by-row` of one row. The number at a position is
/// `digits / 10^places`. True is 1, and any other cell leaves both zero.
#[derive(Default)]
pub struct Series {
    /// The digits of each number, in two's complement so that they can become symbols in place.
    pub digits: Vec<u64>,
    pub places: Vec<u8>,
    pub summary: CellSummary,
}

impl Series {
    pub fn zeroed(length: usize) -> Self {
        Self {
            digits: vec![0; length],
            places: vec![0; length],
            summary: CellSummary::default(),
        }
    }

    /// The number at a position, or `None` if it is missing. Its digits may end in zeros.
    pub fn number(&self, position: usize) -> Option<Exact> {
        let (CellSummary { missing, long, .. }, key) = (&self.summary, position as u32);
        match long.binary_search_by_key(&key, |&(at, _)| at) {
            Ok(place) => Some(long[place].1),
            Err(_) => missing.binary_search(&key).is_err().then(|| Exact {
                digits: (self.digits[position] as i64).into(),
                exponent: -i32::from(self.places[position]),
            }),
        }
    }
}

/// Where a cell is: in the file, and in the chunk of its series that is being read.
#[derive(Clone, Copy)]
pub struct CellPosition {
    pub line: usize,
    pub column: usize,
    pub position: usize,
}

/// Fills a chunk of a series.
pub struct SeriesBuilder<'a> {
    pub digits: &'a mut [u64],
    pub places: &'a mut [u8],
    pub mark: DecimalMark,
    pub summary: CellSummary,
}

impl SeriesBuilder<'_> {
    /// Reads up to `CELLS_AT_ONCE` cells: the common form of a number quickly, and any other by the
    /// full rules.
    pub fn extend(
        &mut self,
        text: &str,
        cells: &[Extent],
        cell_position: impl Fn(usize) -> CellPosition,
        parser: CellParser,
    ) {
        let (mark, mut numbers, mut showing) = (self.mark, 0, 0);
        let bytes = text.as_bytes();
        let has_short = cells.iter().take(2).any(|cell| cell.range().len() <= 9);
        let short =
            has_short.then(|| ShortCells::read(bytes, cells.iter().map(|cell| cell.range()), mark));
        let first = cell_position(0).position;
        for (index, cell) in cells.iter().enumerate() {
            let number = short
                .as_ref()
                .and_then(|short| short.get(index))
                .or_else(|| fast_numbers::read_float(bytes, cell.range(), mark))
                .or_else(|| fast_numbers::read_long(&bytes[cell.range()], mark));
            if let Some(number) = number
                && (self.summary.ambiguous[mark as usize].is_some() || !number.ambiguous)
                && !parser.numbers_can_be_missing
            {
                self.digits[first + index] = number.digits as u64;
                self.places[first + index] = number.places;
                numbers += 1;
                showing += usize::from(number.has_mark & !number.ambiguous);
            } else {
                self.add_any(&cell.read(text), cell_position(index), parser);
            }
        }
        self.summary.numbers += numbers;
        self.summary.showing[mark as usize] += showing;
    }

    #[inline(never)]
    fn add_any(&mut self, cell: &str, cell_position: CellPosition, parser: CellParser) {
        let (summary, position) = (&mut self.summary, cell_position.position);
        if parser.is_missing(cell) {
            summary.other_marks += usize::from(!is_not_available(cell));
            return summary.missing.push(position as u32);
        }
        let example_cell = || ExampleCell {
            line: cell_position.line,
            column: cell_position.column,
            text: cell.into(),
        };
        if let Some(value) = truth_value(cell) {
            self.digits[position] = value;
            summary.booleans += 1;
            summary.first_text.get_or_insert_with(example_cell);
            return summary.texts += 1;
        }
        let amount = parser.amount(cell);
        let has = |mark: DecimalMark| amount.figure.as_bytes().contains(&mark.byte());
        let (mark, other) = (self.mark, self.mark.other());
        let value = amount.value(mark);
        let other_value = match has(mark) || has(other) {
            true => amount.value(other),
            false => value,
        };
        let mut show = |mark: DecimalMark| {
            summary.showing[mark as usize] += 1;
            summary.grouping[mark as usize] |= has(mark.other());
        };
        match (value, other_value) {
            (Err(Flaw::NotANumber), Err(Flaw::NotANumber)) => {
                match suffix(cell) {
                    Some(_) => summary.first_suffixed.get_or_insert_with(example_cell),
                    None => summary.first_text.get_or_insert_with(example_cell),
                };
                return summary.texts += 1;
            }
            (_, Err(Flaw::NotANumber)) => show(mark),
            (Err(Flaw::NotANumber), _) => show(other),
            _ if value != other_value => {
                let written = if has(mark) { mark } else { other };
                summary.ambiguous[written as usize].get_or_insert_with(example_cell);
            }
            _ => {}
        }
        summary.numbers += 1;
        let is_amount = amount.figure.len() < cell.len()
            && [mark, other].map(|it| number::parse(cell, it)) == [Err(Flaw::NotANumber); 2];
        summary.amounts += usize::from(is_amount);
        if let Some(currency) = amount.currency {
            summary.add_currency(currency);
        }
        match value.map(|number| (number, shortened(number))) {
            Ok((_, Some((digits, places)))) => {
                (self.digits[position], self.places[position]) = (digits as u64, places)
            }
            Ok((number, None)) => summary.long.push((position as u32, number)),
            Err(flaw) => drop(summary.flawed.get_or_insert_with(|| (example_cell(), flaw))),
        }
    }
}

fn shortened(Exact { digits, exponent }: Exact) -> Option<(i64, u8)> {
    let power = 10i64.checked_pow(exponent.max(0) as u32)?;
    let digits = i64::try_from(digits).ok()?.checked_mul(power)?;
    Some((digits, u8::try_from(-exponent.min(0)).ok()?))
}
