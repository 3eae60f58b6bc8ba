//! How sums, vectors and sets are written. Long ones are cut short, with a count of the rest.

pub mod formula;
pub mod sent;

use itertools::Itertools;

use self::formula::{Bracket, Formula, Letter, NO_BREAK, Name, NameRole, Separator, phrase};
use crate::engine::algebra::{Field, Matrix, Symbol};
use crate::engine::protocol::contract::choices::Shuffle;
use crate::engine::protocol::contract::evidence::Excerpt;
use crate::engine::protocol::problem::database::Names;
use crate::engine::wording::count;

/// The most terms of a sum that are written out.
pub const MAX_TERMS: usize = 20;
const MAX_ENTRIES: usize = 64;
const MAX_MATRIX_ROWS: usize = 8;

/// Joins `items`, of which only the first `limit` are built.
pub fn joined(
    joint: Separator,
    items: impl ExactSizeIterator<Item = impl Into<Formula>>,
    limit: usize,
) -> Formula {
    let rest = (items.len() > limit).then(|| Formula::Rest(items.len() - limit));
    Formula::Joined(
        joint,
        items.take(limit).map(Into::into).chain(rest).collect(),
    )
}

/// Writes a vector, as in `[1 2 4]`.
pub fn vector(entries: impl ExactSizeIterator<Item = impl Into<Formula>>) -> Formula {
    joined(Separator::Spaces, entries, MAX_ENTRIES).within(Bracket::Square)
}

pub fn symbols(entries: &[Symbol]) -> Formula {
    vector(entries.iter().copied())
}

/// Writes a matrix, as in `[2 1 1]` or `[1 1; 0 1]`.
pub fn matrix(excerpt: &Excerpt) -> Formula {
    matrix_as(excerpt, Formula::from)
}

/// Writes a matrix with each symbol as the signed number nearest 0, by which its size is judged.
pub fn centred_matrix(field: Field, excerpt: &Excerpt) -> Formula {
    matrix_as(excerpt, |symbol| {
        Formula::Number(field.centred(symbol).into())
    })
}

fn matrix_as(excerpt: &Excerpt, entry: impl Fn(Symbol) -> Formula) -> Formula {
    let row = |row: usize| {
        let entries = (0..excerpt.width).map(|column| entry(excerpt.corner[row][column]));
        joined(Separator::Spaces, entries, MAX_TERMS)
    };
    let rows = (0..excerpt.height).map(row);
    joined(Separator::Semicolons, rows, MAX_MATRIX_ROWS).within(Bracket::Square)
}

pub fn rows(whole: &Matrix) -> Formula {
    matrix(&Excerpt::of(whole))
}

pub fn first_row(excerpt: &Excerpt) -> Formula {
    vector((0..excerpt.width).map(|column| excerpt.corner[0][column]))
}

/// Writes a sum, as in `2X1 - X2 + 3·height`. Terms with coefficient zero are left out, and a sum
/// that is just a name or a number is returned as that name or number.
pub fn sum(terms: impl IntoIterator<Item = (i64, Formula)>) -> Formula {
    let mut present = terms
        .into_iter()
        .filter(|(coefficient, _)| *coefficient != 0);
    let terms: Vec<(i64, Formula)> = present.by_ref().take(MAX_TERMS).collect();
    match &terms[..] {
        [] => Formula::Number(0),
        [(1, term)] => term.clone(),
        [(-1, Formula::Number(number @ 1..))] => Formula::Number(-number),
        _ => Formula::Sum(terms, present.next().is_some()),
    }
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

/// A symbol as a coefficient, as in [`coefficient`], except that q − 1 reads −1 whenever q > 2.
pub fn sign_or_coefficient(field: Field, symbol: Symbol) -> i64 {
    if symbol > 1 && symbol == field.modulus() - 1 {
        -1
    } else {
        coefficient(field, symbol)
    }
}

/// Writes the sum `Σ coefficients[i]·name(i)`.
pub fn combination(
    field: Field,
    coefficients: &[Symbol],
    name: impl Fn(usize) -> Formula,
) -> Formula {
    let present = coefficients
        .iter()
        .enumerate()
        .filter(|(_, symbol)| **symbol != 0);
    sum(present.map(|(index, &symbol)| (coefficient(field, symbol), name(index))))
}

/// Writes a polynomial, as in `x^2 + 3x + 1`, from coefficients with the lowest power first.
pub fn expanded(field: Field, coefficients: &[Symbol]) -> Formula {
    let term = |(power, &symbol): (usize, &Symbol)| match (power, coefficient(field, symbol)) {
        (0, constant) => (constant.signum(), constant.unsigned_abs().into()),
        (1, weight) => (weight, 'x'.into()),
        (_, weight) => (weight, Formula::Power(Box::new('x'.into()), power)),
    };
    sum(coefficients.iter().enumerate().rev().map(term))
}

/// Writes the factor for one root, as in `x - 3`, with `variable` in place of x.
pub fn factor(variable: Formula, root: Symbol) -> Formula {
    sum([(1, variable), (-1, root.into())])
}

/// Writes a factor for each root, as in `(x - 3)(x - 4)`, with `variable` in place of x.
pub fn factors(variable: Formula, roots: &[Symbol]) -> Formula {
    if roots.is_empty() {
        return Formula::Number(1);
    }
    let enclosed = |&root: &Symbol| factor(variable.clone(), root).within(Bracket::Round);
    joined(Separator::Adjacent, roots.iter().map(enclosed), 8)
}

/// Writes an equation, as in `a = b = c (mod 5)`, with no side written twice in a row.
pub fn equation(field: Field, sides: impl IntoIterator<Item = Formula>) -> Formula {
    Formula::Equation(sides.into_iter().dedup().collect(), Some(field))
}

/// Writes q's value, in the form `2^61-1` if it is large and one less than a power of two.
pub fn field_size(field: Field) -> Formula {
    match field.modulus() + 1 {
        above @ 1_000_000.. if above.is_power_of_two() => {
            let power = Formula::Power(Box::new(Formula::Number(2)), above.ilog2() as usize);
            phrase![power, Formula::Number(-1)]
        }
        _ => field.modulus().into(),
    }
}

/// Writes a count with its digits grouped, as in `1,024`.
pub fn figure(number: usize) -> Formula {
    Formula::Figure(count(number))
}

/// A letter with a subscript, as in `β3`. `index` counts from 0, and is shown from 1.
pub fn indexed(letter: char, index: usize) -> Formula {
    Name::new(letter, index + 1).into()
}

/// Names one of `total` things: `Z` if it is the only one, and otherwise `Z1`, `Z2`…
pub fn numbered(letter: char, index: usize, total: usize) -> Formula {
    if total == 1 {
        letter.into()
    } else {
        indexed(letter, index)
    }
}

pub fn super_message(index: usize) -> Formula {
    Name {
        letter: Letter::Hatted('X'),
        ..Name::new('X', index + 1)
    }
    .tinted(NameRole::SuperMessage(index))
    .into()
}

pub fn function(index: usize) -> Formula {
    Name::new('Y', index + 1)
        .tinted(NameRole::Function(index))
        .into()
}

/// A function or a message in disguise: the paper's a, b, c… for the first 26, and `y27` or `x27`
/// beyond. With a position it is `a3` or `y27(3)`, a symbol in the user's secret numbering.
pub fn disguised(role: NameRole, position: Option<usize>) -> Formula {
    let (family, index) = match role {
        NameRole::Message(index) => ('x', index),
        NameRole::SuperMessage(index) | NameRole::Function(index) => ('y', index),
    };
    let number = position.map(|position| position + 1);
    match u8::try_from(index) {
        Ok(small @ ..26) => Name::new((b'a' + small).into(), number.iter().join(""))
            .tinted(role)
            .into(),
        _ => number.into_iter().fold(
            Name::new(family, index + 1).tinted(role).into(),
            Formula::of,
        ),
    }
}

impl Names {
    pub fn name(&self, message: usize) -> Formula {
        let numbered = Name::new('X', message + 1).tinted(NameRole::Message(message));
        let is_own = |header: &&String| **header != Self::default().message(message);
        match self.0.get(message).filter(is_own) {
            Some(header) => Name {
                letter: Letter::Header(header.clone()),
                subscript: String::new(),
                ..numbered
            },
            None => numbered,
        }
        .into()
    }

    pub fn combination(&self, field: Field, coefficients: &[Symbol]) -> Formula {
        combination(field, coefficients, |message| self.name(message))
    }

    /// Writes a set of messages, as in `{1,2}` or `{age, height}`.
    pub fn set(&self, members: &[usize]) -> Formula {
        let numbers = members.iter().map(|member| member + 1);
        let names = members.iter().map(|&member| self.name(member));
        match self.0.is_empty() {
            true => joined(Separator::TightCommas, numbers, MAX_TERMS),
            false => joined(Separator::Commas, names, MAX_TERMS),
        }
        .within(Bracket::Curly)
    }
}

/// Writes a shuffle as a vector, with positions counted from 1.
pub fn order(shuffle: &Shuffle) -> Formula {
    let positions = shuffle.positions().iter();
    vector(positions.map(|&position| position as usize + 1))
}

/// A formula as text for a sentence, in which no line break may part it.
pub fn unbroken(formula: &Formula) -> String {
    formula.to_string().replace(' ', NO_BREAK)
}
