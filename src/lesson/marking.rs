//! Marking a typed guess as a person would.

use std::cmp::Ordering;

use itertools::Itertools;
use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use super::arithmetic::{Comma, Quantity, power_of_ten};
use super::quiz::{Expected, Quiz};
use crate::engine::algebra::{Field, Matrix, Symbol};
use crate::text::charset::quoted;
use crate::text::typed::plain;

/// What the course counts. Such a word may follow a number, as may what a question's "how many" names.
const UNITS: [&str; 12] = [
    "row",
    "symbol",
    "message",
    "super-message",
    "supermessage",
    "super message",
    "file",
    "server",
    "set",
    "sum",
    "column",
    "bit",
];

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Assessment {
    /// A right guess, with the sentence that says so.
    Right(String),
    /// A wrong guess, with any remark that can be made without giving the answer away.
    Wrong(Option<String>),
    /// A guess that is not in the form asked for, with advice on what to type. It costs no try.
    Misworded(String),
}

impl Assessment {
    pub fn right(answer: &str) -> Self {
        Self::Right(format!("Right: {answer}."))
    }

    fn unread(typed: &str, form: &str) -> Self {
        let typed = quoted(typed.trim());
        Self::Misworded(format!(
            "{typed} cannot be read, and costs no try. Type {form}."
        ))
    }
}

/// The significant figures of a decimal with this many places.
fn figures(decimal: &BigRational, places: u32) -> usize {
    let digits = decimal * power_of_ten(places);
    digits.numer().abs().to_string().len()
}

/// The significant figures of a decimal guess, if it is `exact` rounded or cut off at its last place.
fn agreeing_figures(guess: &Quantity, exact: &BigRational) -> Option<usize> {
    let scale = power_of_ten(guess.places?);
    let (digits, exact) = (&guess.value * &scale, exact * &scale);
    (digits == exact.round() || digits == exact.trunc())
        .then_some(figures(&guess.value, guess.places?))
}

/// Whether the answer is a decimal of two figures or more, to which a finer guess rounds.
fn rounds_to(guess: &BigRational, answer: &Quantity) -> bool {
    answer.places.is_some_and(|places| {
        let distance = (guess - &answer.value).abs() * power_of_ten(places);
        figures(&answer.value, places) >= 2 && &distance + &distance <= BigRational::one()
    })
}

/// The value of a guess. It may show its working, as in `8 + 6 = 14`, if all its sides agree.
fn last_side(guess: &str, comma: Comma) -> Option<Quantity> {
    let sides = guess.split('=').map(|side| Quantity::read(side, comma));
    let mut sides: Vec<Quantity> = sides.collect::<Option<_>>()?;
    let agree = sides.iter().map(|side| &side.value).all_equal();
    sides.pop().filter(|_| agree)
}

/// The symbols of a list such as `2 4 -1` or `[2, 4] [0, 4]`, if it has `count` of them.
fn symbols(typed: &str, field: Field, count: usize) -> Option<Vec<Symbol>> {
    let text = plain(typed);
    let words = text.split([' ', ',', ';', '|', '[', ']', '(', ')']);
    let symbols: Option<Vec<Symbol>> = words
        .filter(|word| !["", "/"].contains(word))
        .map(|word| Some(field.symbol(word.parse().ok()?)))
        .collect();
    symbols.filter(|symbols| symbols.len() == count)
}

fn grade_vectors(field: Field, vectors: &Matrix, support: &[usize], typed: &str) -> Assessment {
    let (width, count) = (vectors.width(), vectors.entries().len());
    let Some(entries) = symbols(typed, field, count) else {
        let form = format!("{count} whole numbers with spaces between, {width} for each Q");
        return Assessment::unread(typed, &form);
    };
    let fault = |(place, &entry): (usize, &Symbol)| {
        let (power, message) = (place / width, place % width);
        let number = message + 1;
        match (power, support.contains(&message)) {
            (0, true) => (entry != vectors[0][message])
                .then(|| format!("Your α{number} times p(ω{number}) is not v{number}.")),
            (0, false) => {
                (entry == 0).then(|| format!("A mask of 0 would show that X{number} is unused."))
            }
            _ => (entry != field.mul(entries[place - width], message as u64)).then(|| {
                format!(
                    "Entry {number} of Q{} is not the one above it times ω{number}.",
                    power + 1
                )
            }),
        }
    };
    match entries.iter().enumerate().find_map(fault) {
        Some(remark) => Assessment::Wrong(Some(remark)),
        None => Assessment::right(
            &entries
                .chunks(width)
                .map(|row| row.iter().join(" "))
                .join(", "),
        ),
    }
}

fn grade_weights(field: Field, weights: &[(usize, Symbol)], typed: &str) -> Assessment {
    let Some(entries) = symbols(typed, field, weights.len()) else {
        let form = format!("{} whole numbers with spaces between", weights.len());
        return Assessment::unread(typed, &form);
    };
    match weights
        .iter()
        .zip(&entries)
        .find(|(right, entry)| right.1 != **entry)
    {
        Some(((message, _), _)) => {
            Assessment::Wrong(Some(format!("Check the weight of X{}.", message + 1)))
        }
        None => Assessment::right(&entries.iter().join(" ")),
    }
}

impl Quiz {
    pub fn grade(&self, typed: &str) -> Assessment {
        match &self.expected {
            Expected::Vectors {
                field,
                vectors,
                support,
            } => grade_vectors(*field, vectors, support, typed),
            Expected::Weights { field, weights } => grade_weights(*field, weights, typed),
            _ => self.grade_number(typed),
        }
    }

    /// The guess without the unit, the `mod q` or the full stop at its end.
    fn without_unit(&self, typed: &str) -> String {
        let (text, prompt) = (plain(typed).replace(" out of ", "/"), plain(&self.prompt));
        let text = text.trim().trim_end_matches('.');
        let asked_for = prompt.split("how many ").nth(1).and_then(|rest| {
            let mut words = rest.split(|it: char| !it.is_alphabetic() && it != '-');
            words.next().map(|word| word.trim_end_matches('s'))
        });
        let start = text.find(char::is_alphabetic).unwrap_or(text.len());
        let (number, unit) = text.split_at(start);
        let modulus = self.field().map(|field| field.modulus().to_string());
        let says_modulus = |end: &str| {
            let said = unit.strip_prefix("mod").and_then(|it| it.strip_suffix(end));
            said.is_some_and(|said| Some(said.trim()) == modulus.as_deref())
        };
        let singular = unit.trim_end_matches('s');
        let is_unit =
            !singular.is_empty() && (UNITS.contains(&singular) || Some(singular) == asked_for);
        match number.strip_suffix('(') {
            Some(number) if says_modulus(")") => number,
            _ if is_unit || says_modulus("") => number,
            _ => text,
        }
        .trim()
        .into()
    }

    fn grade_number(&self, typed: &str) -> Assessment {
        let (said, answer) = (self.without_unit(typed), &self.answer);
        let exact = Quantity::read(answer, Comma::Thousands);
        let comma = match &exact {
            Some(exact) if !exact.value.is_integer() => Comma::Decimal,
            _ => Comma::Thousands,
        };
        let (Some(guess), Some(exact)) = (last_side(&said, comma), exact) else {
            return Assessment::unread(typed, self.form());
        };
        let praise = |sentence: String| match said.rsplit('=').next().map(str::trim) == Some(answer)
        {
            true => Assessment::right(answer),
            false => Assessment::right(&sentence),
        };
        if let Some(modulus) = self.field().map(Field::modulus) {
            // A fraction stands for a symbol too, as 1/2 does for 3 mod 5, but a decimal does not.
            let is_symbol = guess.places.is_none() || guess.value.is_integer();
            let difference = guess.value - exact.value;
            return match is_symbol && difference.numer().is_multiple_of(&BigInt::from(modulus)) {
                true => praise(format!("{said} = {answer} (mod {modulus})")),
                false => Assessment::Wrong(None),
            };
        }
        let order = guess.value.cmp(&exact.value);
        let remark = match (agreeing_figures(&guess, &exact.value), order) {
            (Some(_), _) if matches!(self.expected, Expected::Fraction) => {
                let advice = "That is the right size. Now type it as a fraction, with a /.";
                return Assessment::Misworded(advice.into());
            }
            (_, Ordering::Equal) => return praise(format!("{said} = {answer}")),
            (Some(2..), _) => return praise(format!("{answer} is about {said}")),
            _ if rounds_to(&guess.value, &exact) => {
                return praise(format!("{said} is about {answer}"));
            }
            (Some(_), _) if !guess.value.is_zero() => {
                let advice = "That is close. Give one more figure, or a fraction.";
                return Assessment::Misworded(advice.into());
            }
            _ if (&guess.value * &exact.value).is_one() => "That is upside down.",
            (_, Ordering::Less) => "It is more than that.",
            (_, Ordering::Greater) => "It is less than that.",
        };
        Assessment::Wrong(Some(remark.into()))
    }

    /// The form in which a number is wanted.
    fn form(&self) -> &'static str {
        match self.expected {
            Expected::Symbol(_) => "one whole number, such as 3 or -2",
            Expected::Fraction => "a fraction, such as 5/8",
            _ => "one number, such as 12, 5/8 or 0.62",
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
            ..Quiz::of_offers("How many coins do you toss?".into(), Vec::new())
        };
        quiz.grade(guess)
    }

    fn symbol(guess: &str) -> Assessment {
        grade("3", Expected::Symbol(Field::new(5).unwrap()), guess)
    }

    #[test]
    fn any_representative_is_right_for_a_symbol_but_not_for_a_count() {
        for guess in [
            "3",
            "-2",
            "−2",
            "100000000000000000000003",
            "1/2",
            "2*4",
            "8 mod 5",
            "3 (mod 5)",
        ] {
            assert!(matches!(symbol(guess), Assessment::Right(_)), "{guess}");
        }
        for guess in ["2", "1/5", "3.01", "0.5", "0,3", "−3"] {
            assert_eq!(symbol(guess), Assessment::Wrong(None), "{guess}");
        }
        for guess in ["-", "1/0", "", "3 mod 7", "3 mod"] {
            assert!(matches!(symbol(guess), Assessment::Misworded(_)), "{guess}");
        }
        assert!(matches!(
            grade("3", Expected::Number, "8"),
            Assessment::Wrong(_)
        ));
    }

    #[test]
    fn a_right_answer_is_right_in_any_usual_form() {
        for (answer, guess, praise) in [
            ("2", "2 rows", "2"),
            ("4", "4 Super-messages.", "4"),
            ("1", "1 coin", "1"),
            ("2/3", "0,67", "2/3 is about 0,67"),
            ("2/3", "67%", "2/3 is about 67%"),
            ("4/7", "4 / 7", "4 / 7 = 4/7"),
            ("14", "8+6", "8+6 = 14"),
            ("14", "8 + 6 = 14 rows", "14"),
            ("4/7", "4 out of 7", "4/7"),
            ("1,024", "1024", "1024 = 1,024"),
            ("1024", "1,024", "1,024 = 1024"),
            ("7/4", "1,750", "1,750 = 7/4"),
            ("2.32", "2.3219", "2.3219 is about 2.32"),
            ("2.32", "2.3", "2.32 is about 2.3"),
            ("1.58", "1.585 bits", "1.585 is about 1.58"),
        ] {
            let marked = grade(answer, Expected::Number, guess);
            assert_eq!(marked, Assessment::right(praise));
        }
    }

    #[test]
    fn a_word_that_may_change_the_number_is_asked_about() {
        for guess in [
            "2 thousand",
            "2 thirds",
            "2 or 3",
            "1 + 2 = 2",
            "2k",
            "2s",
            "2 rows 3",
            "rows",
            "2 mod 5",
        ] {
            let marked = grade("2", Expected::Number, guess);
            assert!(
                matches!(&marked, Assessment::Misworded(said) if said.contains(guess) && said.contains("one number")),
                "{guess}: {marked:?}"
            );
        }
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
            let [number, fraction] =
                [Expected::Number, Expected::Fraction].map(|it| grade(answer, it, guess));
            assert!(matches!(number, Assessment::Right(_)), "{guess}");
            assert!(matches!(fraction, Assessment::Misworded(_)), "{guess}");
        }
        assert_eq!(
            grade("2/3", Expected::Fraction, "16/24"),
            Assessment::right("16/24 = 2/3")
        );
        assert!(matches!(
            grade("4/7", Expected::Number, "0.6"),
            Assessment::Misworded(_)
        ));
    }

    #[test]
    fn a_wrong_number_is_told_which_way_it_is_wrong() {
        for (answer, guess, remark) in [
            ("4/7", "0.58", "less"),
            ("4/7", "0.56", "more"),
            ("4/7", "57/100", "more"),
            ("4/7", "7/4", "upside down"),
            ("24", "23.9", "more"),
            ("1/999", "0.00", "more"),
            ("3", "0,3", "more"),
            ("3", "−3", "more"),
            ("2.32", "2.329", "less"),
            ("0.5", "0.54", "less"),
        ] {
            let marked = grade(answer, Expected::Number, guess);
            assert!(
                matches!(&marked, Assessment::Wrong(Some(said)) if said.contains(remark)),
                "{guess}: {marked:?}"
            );
        }
    }
}
