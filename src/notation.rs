//! How sums, vectors and sets are written. Long ones are cut short, with a count of the rest.

use std::fmt::Display;

use itertools::Itertools;

use crate::algebra::{Field, Symbol};
use crate::protocol::contract::evidence::Excerpt;

pub use crate::protocol::problem::names::Names;
pub use crate::wording::{count, counted, list, magnitude};

/// The most terms of a sum that are written out.
pub const MAX_TERMS: usize = 20;
const MAX_ENTRIES: usize = 64;

/// `[1 2 4]`
pub fn vector<T: Display>(
    entries: impl IntoIterator<Item = T, IntoIter: ExactSizeIterator>,
) -> String {
    format!("[{}]", list(entries.into_iter(), " ", MAX_ENTRIES))
}

/// `{1,2,3}`, from indices that start at 0.
pub fn set(members: &[usize]) -> String {
    format!(
        "{{{}}}",
        list(members.iter().map(|member| member + 1), ",", MAX_TERMS)
    )
}

/// `[2 1 1]` or `[1 1; 0 1]`
pub fn rows<'a>(rows: impl ExactSizeIterator<Item = &'a [Symbol]>) -> String {
    format!(
        "[{}]",
        list(rows.map(|row| list(row.iter(), " ", MAX_TERMS)), "; ", 8)
    )
}

/// `2X1 - X2 + 3·height`. Terms with coefficient zero are left out.
pub fn sum(terms: impl IntoIterator<Item = (i64, String)>) -> String {
    let mut text = String::new();
    for (place, (coefficient, name)) in terms
        .into_iter()
        .filter(|(coefficient, _)| *coefficient != 0)
        .enumerate()
    {
        if place == MAX_TERMS {
            return text + " + …";
        }
        text += match (place, coefficient < 0) {
            (0, false) => "",
            (0, true) => "-",
            (_, false) => " + ",
            (_, true) => " - ",
        };
        let size = coefficient.unsigned_abs();
        if size != 1 || name.is_empty() {
            text += &size.to_string();
            text += if name.is_empty() || is_variable(&name) {
                ""
            } else {
                "·"
            };
        }
        text += &name;
    }
    if text.is_empty() { "0".into() } else { text }
}

/// A coefficient can stand right before `X1`, `X̂2` or `x^2`, but not before a word or a number.
fn is_variable(name: &str) -> bool {
    name.strip_prefix(['X', 'Y', 'x'])
        .is_some_and(|rest| !rest.starts_with(|next: char| next.is_alphabetic()))
}

/// A symbol as a coefficient: as the paper writes it, except that in a large field q − 2 reads −2.
pub fn coefficient(field: Field, symbol: Symbol) -> i64 {
    let below_modulus = field.modulus() - symbol;
    if below_modulus <= symbol / 1000 {
        -(below_modulus as i64)
    } else {
        symbol as i64
    }
}

/// Like [`coefficient`], but q − 1 is always a minus sign.
pub fn sign_or_coefficient(field: Field, symbol: Symbol) -> i64 {
    if symbol > 1 && symbol == field.modulus() - 1 {
        -1
    } else {
        coefficient(field, symbol)
    }
}

/// `Σ coefficients[i]·name(i)`
pub fn combination(
    field: Field,
    coefficients: &[Symbol],
    name: impl Fn(usize) -> String,
) -> String {
    let present = coefficients
        .iter()
        .enumerate()
        .filter(|(_, symbol)| **symbol != 0);
    sum(present.map(|(index, &symbol)| (coefficient(field, symbol), name(index))))
}

/// `x^2 + 3x + 1`, from coefficients with the lowest power first.
pub fn polynomial(field: Field, coefficients: &[Symbol]) -> String {
    sum(coefficients
        .iter()
        .enumerate()
        .rev()
        .map(|(power, &symbol)| {
            let name = match power {
                0 => String::new(),
                1 => "x".into(),
                _ => format!("x^{power}"),
            };
            (coefficient(field, symbol), name)
        }))
}

/// `(x - 3)(x - 4)`, with `variable` in place of x.
pub fn factors(variable: impl Display, roots: &[Symbol]) -> String {
    if roots.is_empty() {
        return "1".into();
    }
    list(
        roots.iter().map(|root| format!("({variable} - {root})")),
        "",
        8,
    )
}

/// `a = b = c (mod 5)`, with no side written twice in a row.
pub fn equation(field: Field, sides: &[&dyn Display]) -> String {
    format!(
        "{} (mod {})",
        sides
            .iter()
            .map(|side| side.to_string())
            .dedup()
            .join(" = "),
        modulus(field)
    )
}

/// q's value, or just `q` if that is too long to repeat in every line.
pub fn modulus(field: Field) -> String {
    if field.modulus() < 1_000_000 {
        field.modulus().to_string()
    } else {
        "q".into()
    }
}

/// q's value, as `2^61-1` where that is shorter.
pub fn field_size(field: Field) -> String {
    match field.modulus() + 1 {
        above @ 1_000_000.. if above.is_power_of_two() => format!("2^{}-1", above.ilog2()),
        _ => field.modulus().to_string(),
    }
}

/// The paper's a, b, c… for the first 26 functions or messages, and `{family}27` beyond.
pub fn letter(index: usize, family: char) -> String {
    match u8::try_from(index) {
        Ok(small @ ..26) => char::from(b'a' + small).into(),
        _ => format!("{family}{}", index + 1),
    }
}

/// `a3` or `Y27(3)`: a symbol in the user's secret numbering.
pub fn indexed_letter(index: usize, family: char, position: usize) -> String {
    match letter(index, family) {
        name if name.len() == 1 => format!("{name}{}", position + 1),
        name => format!("{name}({})", position + 1),
    }
}

/// `Z` if it is the only one, and otherwise `Z1`, `Z2`…
pub fn numbered(name: &str, index: usize, total: usize) -> String {
    if total == 1 {
        name.into()
    } else {
        format!("{name}{}", index + 1)
    }
}

pub fn super_message(index: usize) -> String {
    format!("X̂{}", index + 1)
}

impl Names {
    pub fn combination(&self, field: Field, coefficients: &[Symbol]) -> String {
        combination(field, coefficients, |index| self.message(index))
    }

    /// `{1,2}` or `{age, height}`
    pub fn set(&self, members: &[usize]) -> String {
        if self.0.is_empty() {
            return set(members);
        }
        format!(
            "{{{}}}",
            list(
                members.iter().map(|&member| self.message(member)),
                ", ",
                MAX_TERMS
            )
        )
    }
}

/// Like [`rows`], for a matrix of which only a corner was kept.
pub fn matrix(excerpt: &Excerpt) -> String {
    let row = |row: usize| {
        list(
            (0..excerpt.width).map(|column| excerpt.corner[row][column]),
            " ",
            MAX_TERMS,
        )
    };
    format!("[{}]", list((0..excerpt.height).map(row), "; ", 8))
}

pub fn first_row(excerpt: &Excerpt) -> String {
    vector((0..excerpt.width).map(|column| excerpt.corner[0][column]))
}
