//! What a cell can say: a number, an amount such as `($1,200.50)` or `5%`, or that it is missing.

use super::fast_numbers::read_long;
use super::number::{self, Exact, Flaw, MINUS_SIGNS};
use crate::table::source::{Conventions, DecimalMark};

/// The marks for a missing value under any conventions.
const NOT_AVAILABLE: [&str; 4] = ["", "NA", "N/A", "#N/A"];
const OTHER_MARKS: [&str; 12] = [
    "NaN", "-NaN", "NULL", "None", "nil", "<NA>", "n.a.", "\\N", "?", ".", "..", "...",
];
/// The dashes that mark a missing value, or a column with no unit.
pub const DASHES: [&str; 4] = ["-", "--", "–", "—"];
const CURRENCY_WORDS: [&str; 24] = [
    "USD", "EUR", "GBP", "JPY", "CNY", "CHF", "CAD", "AUD", "NZD", "INR", "BRL", "MXN", "SEK",
    "NOK", "DKK", "PLN", "CZK", "ZAR", "kr.", "kr", "zł", "Kč", "Rs.", "Rs",
];

#[derive(Clone, Copy)]
pub struct CellParser<'a> {
    conventions: Conventions,
    /// The user's own marks for a missing value.
    missing: &'a [String],
    /// Whether one of the user's marks for a missing value is a number, such as -999.
    pub numbers_can_be_missing: bool,
}

/// A cell without its sign, currency and percent sign. `figure` need not be a number.
#[derive(Clone, Copy)]
pub struct Amount<'a> {
    pub figure: &'a str,
    pub currency: Option<&'a str>,
    negative: bool,
    percent: bool,
}

fn is_among(cell: &str, marks: &[&str]) -> bool {
    cell.len() <= 4
        && !cell.ends_with(|last: char| last.is_ascii_digit())
        && marks.iter().any(|mark| cell.eq_ignore_ascii_case(mark))
}

/// The number that `True` or `False` stands for, in any letter case, or `None` for any other cell.
pub fn truth_value(cell: &str) -> Option<u64> {
    let place = ["false", "true"]
        .iter()
        .position(|word| cell.eq_ignore_ascii_case(word));
    place.map(|place| place as u64)
}

pub fn is_not_available(cell: &str) -> bool {
    is_among(cell, &NOT_AVAILABLE)
}

pub fn is_usual_mark(cell: &str) -> bool {
    is_not_available(cell) || is_among(cell, &OTHER_MARKS) || is_among(cell, &DASHES)
}

/// The letters or signs after a number, as the flags in `10 e` and `9.5*` or the unit in `3kg`.
pub fn suffix(cell: &str) -> Option<&str> {
    let figure = cell.trim_end_matches(|last: char| last.is_alphabetic() || "*#†‡".contains(last));
    let is_number = |mark: DecimalMark| number::parse(figure.trim_end(), mark).is_ok();
    let has_both = figure.len() < cell.len()
        && (is_number(DecimalMark::Point) || is_number(DecimalMark::Comma));
    has_both.then(|| &cell[figure.len()..])
}

impl<'a> CellParser<'a> {
    pub fn new(conventions: Conventions, missing: &'a [String]) -> Self {
        let has_digit = |mark: &String| mark.bytes().any(|byte| byte.is_ascii_digit());
        Self {
            conventions,
            missing,
            numbers_can_be_missing: missing.iter().any(has_digit),
        }
    }

    /// Whether the rules that came after the first conventions apply.
    pub fn has_later_rules(self) -> bool {
        self.conventions > Conventions::First
    }

    /// Whether the cell is True or False, under conventions that read those as numbers.
    pub fn is_truth_value(self, cell: &str) -> bool {
        self.conventions == Conventions::Current && truth_value(cell).is_some()
    }

    pub fn is_missing(self, cell: &str) -> bool {
        let is_usual = match self.conventions {
            Conventions::First => is_not_available(cell),
            Conventions::Second | Conventions::Current => is_usual_mark(cell),
        };
        if is_usual || self.missing.is_empty() {
            return is_usual;
        }
        // -999 also stands for -999.0, but 9 not for 9,000.
        let whole = cell.trim_end_matches('0').strip_suffix(['.', ',']);
        let whole = whole.filter(|whole| cell.len() != whole.len() + 4 || cell.contains('.'));
        let is_own =
            |mark: &String| cell.eq_ignore_ascii_case(mark.trim()) || whole == Some(mark.trim());
        self.missing.iter().any(is_own)
    }

    pub fn amount(self, cell: &str) -> Amount<'_> {
        let bare = Amount {
            figure: cell,
            currency: None,
            negative: false,
            percent: false,
        };
        let is_digit = |next: char| next.is_ascii_digit();
        let is_bare = cell.ends_with(is_digit)
            && cell.strip_prefix('-').unwrap_or(cell).starts_with(is_digit);
        match self.has_later_rules() && !is_bare {
            true => bare.unwrapped().unwrap_or(bare),
            false => bare,
        }
    }

    pub fn is_number(self, cell: &str) -> bool {
        let reads = |mark: DecimalMark| {
            read_long(cell.as_bytes(), mark).is_some()
                || self.amount(cell).value(mark) != Err(Flaw::NotANumber)
        };
        (reads(DecimalMark::Point) || reads(DecimalMark::Comma)) && !self.is_missing(cell)
    }

    pub fn is_text(self, cell: &str) -> bool {
        !self.is_missing(cell) && !self.is_number(cell)
    }

    /// Whether a cell is text with letters and no digits, unlike `3kg` or `***`.
    pub fn is_word(self, cell: &str) -> bool {
        cell.contains(char::is_alphabetic) && !cell.contains(char::is_numeric) && self.is_text(cell)
    }
}

fn is_currency_sign(sign: char) -> bool {
    matches!(sign, '$' | '£' | '¥' | '￥' | '฿' | '円' | '元' | '₠'..='⃀')
}

/// Splits off a currency at either end, such as `€`, `US$` or `CHF`, and returns it with the rest.
fn split_currency(text: &str) -> Option<(&str, &str)> {
    let is_capital = |letter: char| letter.is_ascii_uppercase();
    let leading = text
        .trim_start_matches(is_capital)
        .strip_prefix(is_currency_sign)
        .filter(|rest| text.len() - rest.len() <= 4)
        .or_else(|| CURRENCY_WORDS.iter().find_map(|it| text.strip_prefix(it)));
    if let Some(rest) = leading {
        return Some((&text[..text.len() - rest.len()], rest));
    }
    let rest = text
        .strip_suffix(is_currency_sign)
        .map(|rest| rest.trim_end_matches(is_capital))
        .filter(|rest| text.len() - rest.len() <= 4)
        .or_else(|| CURRENCY_WORDS.iter().find_map(|it| text.strip_suffix(it)))?;
    Some((&text[rest.len()..], rest))
}

impl Amount<'_> {
    /// Takes off one sign and one unit, in either order. Returns `None` if the cell has more.
    fn unwrapped(mut self) -> Option<Self> {
        // Accounts write a zero as a currency and a dash.
        if self.figure.contains(MINUS_SIGNS)
            && let Some((currency, rest)) = split_currency(self.figure)
            && rest.trim().strip_prefix(MINUS_SIGNS) == Some("")
        {
            (self.figure, self.currency) = ("0", Some(currency));
        }
        if !self.figure.bytes().any(|byte| byte.is_ascii_digit()) {
            return None;
        }
        let mut signed = false;
        loop {
            let (text, has_unit) = (self.figure, self.percent || self.currency.is_some());
            let negated = text
                .strip_prefix('(')
                .and_then(|rest| rest.strip_suffix(')'))
                .or(text.strip_prefix(MINUS_SIGNS))
                .or(text.strip_suffix(MINUS_SIGNS));
            let rest = if let Some(rest) = negated.or(text.strip_prefix('+')) {
                if signed {
                    return None;
                }
                (signed, self.negative) = (true, negated.is_some());
                rest
            } else if !has_unit && let Some(rest) = text.strip_suffix(['%', '％']) {
                self.percent = true;
                rest
            } else if !has_unit && let Some((currency, rest)) = split_currency(text) {
                self.currency = Some(currency);
                rest
            } else {
                return Some(self);
            };
            self.figure = rest.trim();
        }
    }

    pub fn value(self, mark: DecimalMark) -> Result<Exact, Flaw> {
        let Exact { digits, exponent } = number::parse(self.figure, mark)?;
        Ok(Exact {
            digits: if self.negative { -digits } else { digits },
            exponent: exponent - if self.percent && digits != 0 { 2 } else { 0 },
        })
    }
}
