//! A question, for lessons and for predicting the next step, and how a guess at it is marked.

use std::cmp::Ordering;

use itertools::Itertools;
use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use crate::engine::algebra::{Field, Matrix, Symbol};
use crate::story::steps::cell::Cell;
use crate::story::steps::note::Note;

/// The most options that a question may have, since each is chosen with a digit key.
pub const MAX_OFFERS: usize = 9;

/// One of the answers to choose among.
#[derive(Clone, Debug, Default)]
pub struct AnswerOption {
    pub text: String,
    pub is_right: bool,
    /// The row of a query table that the option stands for. Clicking that row chooses the option.
    pub cell: Option<Cell>,
}

#[derive(Clone, Debug)]
pub enum Expected {
    /// A symbol of this field. Any representative mod q is right.
    Symbol(Field),
    /// A number. A decimal is right if it has two significant figures or more, rounded or cut off.
    Number,
    /// A number, but not as a decimal.
    Fraction,
    Choice(Vec<AnswerOption>),
    /// A whole Q like `vectors`, on the points 0, 1, 2…, but with any non-zero masks.
    Vectors {
        field: Field,
        vectors: Matrix,
        support: Vec<usize>,
    },
}

#[derive(Clone, Debug)]
pub struct Quiz {
    pub prompt: String,
    /// The right answer as it is shown: a symbol, a number, a whole Q or the right options.
    pub answer: String,
    pub expected: Expected,
    /// The hint that is shown after a first wrong guess.
    pub hint: Option<String>,
    /// The lines of working that lead to the answer.
    pub worked: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Assessment {
    Right,
    /// A wrong guess, with any remark that can be made without giving the answer away.
    Wrong(Option<String>),
    /// A guess that is not in the form asked for, with advice on what to type. It costs no try.
    Misworded(&'static str),
}

/// Reads a number such as `3`, `-2`, `1,024`, `2/3` or `0.5`.
pub fn number(text: &str) -> Option<BigRational> {
    let text = text.trim().replace(',', "");
    match text.split_once('.') {
        Some((whole, fraction)) => format!("{whole}{fraction}/1{}", "0".repeat(fraction.len()))
            .parse()
            .ok(),
        None => text.parse().ok(),
    }
}

/// The significant figures of a decimal, if it is `exact` rounded or cut off at its last place.
fn figures_of(decimal: &str, exact: &BigRational) -> Option<usize> {
    let places = decimal.split_once('.')?.1.len();
    let scale = BigRational::from(BigInt::from(10).pow(places as u32));
    let (guess, exact) = (number(decimal)? * &scale, exact * &scale);
    let figures = guess.numer().abs().to_string().len();
    (guess == exact.round() || guess == exact.trunc()).then_some(figures)
}

fn grade_vectors(field: Field, vectors: &Matrix, support: &[usize], typed: &str) -> Assessment {
    let words = typed.split([' ', ',', '/']).filter(|word| !word.is_empty());
    let entries: Option<Vec<Symbol>> = words
        .map(|word| Some(field.symbol(word.parse().ok()?)))
        .collect();
    let Some(entries) = entries.filter(|it| it.len() == vectors.entries().len()) else {
        return Assessment::Misworded(
            "Type a number for each message in Q1, then the same for Q2, with spaces between.",
        );
    };
    let fault = |(place, &entry): (usize, &Symbol)| {
        let (power, message) = (place / vectors.width(), place % vectors.width());
        let number = message + 1;
        match (power, support.contains(&message)) {
            (0, true) => (entry != vectors[0][message])
                .then(|| format!("Your α{number} times p(ω{number}) is not v{number}.")),
            (0, false) => {
                (entry == 0).then(|| format!("A mask of 0 would show that X{number} is unused."))
            }
            _ => {
                (entry != field.mul(entries[place - vectors.width()], message as u64)).then(|| {
                    format!(
                        "Entry {number} of Q{} is not the one above it times ω{number}.",
                        power + 1
                    )
                })
            }
        }
    };
    entries
        .iter()
        .enumerate()
        .find_map(fault)
        .map_or(Assessment::Right, |remark| Assessment::Wrong(Some(remark)))
}

impl Quiz {
    pub fn of_step(note: Note, field: Field) -> Option<Self> {
        let question = note.question?;
        Some(Self {
            prompt: question.prompt,
            answer: question.answer.to_string(),
            expected: Expected::Symbol(field),
            hint: Some(format!(
                "Use the values marked *, and keep the remainder mod {}.",
                field.modulus()
            )),
            worked: note.arithmetic.iter().map(ToString::to_string).collect(),
        })
    }

    pub fn of_offers(prompt: String, offers: Vec<AnswerOption>) -> Self {
        let right = offers.iter().filter(|offer| offer.is_right);
        Self {
            prompt,
            answer: right
                .map(|offer| offer.text.trim_end_matches('.'))
                .unique()
                .join(" or "),
            expected: Expected::Choice(offers),
            hint: None,
            worked: Vec::new(),
        }
    }

    pub fn offers(&self) -> &[AnswerOption] {
        match &self.expected {
            Expected::Choice(offers) => offers,
            _ => &[],
        }
    }

    pub fn field(&self) -> Option<Field> {
        match self.expected {
            Expected::Symbol(field) => Some(field),
            _ => None,
        }
    }

    /// Marks a typed guess. A fraction stands for a symbol too, as 1/2 does for 3 mod 5.
    pub fn grade(&self, typed: &str) -> Assessment {
        if let Expected::Vectors {
            field,
            vectors,
            support,
        } = &self.expected
        {
            return grade_vectors(*field, vectors, support, typed);
        }
        let (Some(guess), Some(exact)) = (number(typed), number(&self.answer)) else {
            return Assessment::Misworded("That is no number; type one such as 3, -2 or 2/3.");
        };
        if let Some(field) = self.field() {
            let is_right = (guess - exact)
                .numer()
                .is_multiple_of(&BigInt::from(field.modulus()));
            return if is_right {
                Assessment::Right
            } else {
                Assessment::Wrong(None)
            };
        }
        let remark = match (figures_of(typed, &exact), guess.cmp(&exact)) {
            (Some(_), _) if matches!(self.expected, Expected::Fraction) => {
                return Assessment::Misworded(
                    "That is the right size. Now type it as a fraction, with a /.",
                );
            }
            (Some(2..), _) | (_, Ordering::Equal) => return Assessment::Right,
            (Some(_), _) if !guess.is_zero() => {
                return Assessment::Misworded(
                    "That is close. Give one more figure, or a fraction.",
                );
            }
            _ if (&guess * &exact).is_one() => "That is upside down.",
            (_, Ordering::Less) => "It is more than that.",
            (_, Ordering::Greater) => "It is less than that.",
        };
        Assessment::Wrong(Some(remark.into()))
    }

    /// The sentence for a right guess, which may be the answer in another form.
    pub fn praise(&self, guess: &str) -> String {
        let answer = &self.answer;
        match &self.expected {
            Expected::Choice(_) => format!("Right: {answer}."),
            Expected::Vectors { .. } => format!("Right: {}.", guess.trim()),
            _ if guess == answer => format!("Right: {answer}."),
            Expected::Symbol(field) => {
                format!("Right: {guess} = {answer} (mod {}).", field.modulus())
            }
            _ if number(guess) == number(answer) => format!("Right: {guess} = {answer}."),
            _ => format!("Right: {answer} is about {guess}."),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn grade(answer: &str, expected: Expected, guess: &str) -> Assessment {
        let quiz = Quiz {
            answer: answer.into(),
            expected,
            ..Quiz::of_offers(String::new(), Vec::new())
        };
        quiz.grade(guess)
    }

    #[test]
    fn any_representative_is_right_for_a_symbol_but_not_for_a_count() {
        let symbol = |guess| grade("3", Expected::Symbol(Field::new(5).unwrap()), guess);
        for guess in ["3", "-2", "100000000000000000000003", "1/2"] {
            assert_eq!(symbol(guess), Assessment::Right, "{guess}");
        }
        for guess in ["2", "1/5", "3.01"] {
            assert_eq!(symbol(guess), Assessment::Wrong(None), "{guess}");
        }
        for guess in ["-", "1/0", "", ".", "1.2.3"] {
            assert!(matches!(symbol(guess), Assessment::Misworded(_)), "{guess}");
        }
        assert!(matches!(
            grade("3", Expected::Number, "8"),
            Assessment::Wrong(_)
        ));
    }

    #[test]
    fn a_decimal_of_two_figures_is_right_unless_a_fraction_was_asked_for() {
        for (answer, guess) in [
            ("4/7", "0.57"),
            ("4/7", ".571"),
            ("2/3", "0.67"),
            ("2/3", "0.66"),
            ("1/2", "0.5"),
            ("1/99", "0.010"),
        ] {
            assert_eq!(
                grade(answer, Expected::Number, guess),
                Assessment::Right,
                "{guess}"
            );
            assert!(
                matches!(
                    grade(answer, Expected::Fraction, guess),
                    Assessment::Misworded(_)
                ),
                "{guess}"
            );
        }
        assert_eq!(grade("2/3", Expected::Fraction, "16/24"), Assessment::Right);
        assert!(matches!(
            grade("4/7", Expected::Number, "0.6"),
            Assessment::Misworded(_)
        ));
        for (answer, guess, remark) in [
            ("4/7", "0.58", "less"),
            ("4/7", "0.56", "more"),
            ("4/7", "57/100", "more"),
            ("4/7", "7/4", "upside down"),
            ("24", "23.9", "more"),
            ("1/999", "0.00", "more"),
        ] {
            let marked = grade(answer, Expected::Number, guess);
            assert!(
                matches!(&marked, Assessment::Wrong(Some(said)) if said.contains(remark)),
                "{guess}: {marked:?}"
            );
        }
    }
}
