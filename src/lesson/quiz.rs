//! A question with a numeric answer, for lessons and for predicting the next step.

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;

use crate::algebra::Field;
use crate::story::note::Note;

#[derive(Clone, Debug)]
pub struct Quiz {
    pub prompt: String,
    /// As it is shown: a symbol, a count, a decimal or a fraction.
    pub answer: String,
    /// If the answer is a symbol, any representative mod q is right.
    pub field: Option<Field>,
    /// How the answer comes about.
    pub worked: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Grade {
    Right,
    Wrong,
    /// No guess was made.
    Shown,
}

/// Reads `3`, `-2`, `1,024`, `2/3` or `0.5`.
pub fn number(text: &str) -> Option<BigRational> {
    let text = text.trim().replace(',', "");
    match text.split_once('.') {
        Some((whole, fraction)) => format!("{whole}{fraction}/1{}", "0".repeat(fraction.len()))
            .parse()
            .ok(),
        None => text.parse().ok(),
    }
}

impl Quiz {
    pub fn of_step(note: Note, field: Field) -> Option<Self> {
        let question = note.question?;
        Some(Self {
            prompt: question.prompt,
            answer: question.answer.to_string(),
            field: Some(field),
            worked: note.arithmetic.iter().map(ToString::to_string).collect(),
        })
    }

    /// `None` if the guess is no number. A fraction stands for a symbol too, as 1/2 does for 3 mod 5.
    pub fn is_right(&self, guess: &str) -> Option<bool> {
        let difference = number(guess)? - number(&self.answer)?;
        Some(match self.field {
            Some(field) => difference
                .numer()
                .is_multiple_of(&BigInt::from(field.modulus())),
            None => *difference.numer() == BigInt::ZERO,
        })
    }

    /// The grade, and the sentence that tells it. An empty guess just asks to be shown.
    pub fn verdict(&self, guess: &str) -> (Grade, String) {
        let answer = &self.answer;
        match (self.is_right(guess), self.field) {
            (Some(true), Some(field)) if guess != answer => (
                Grade::Right,
                format!("Right: {guess} = {answer} (mod {}).", field.modulus()),
            ),
            (Some(true), _) => (Grade::Right, format!("Right: {answer}.")),
            (Some(false), _) => (
                Grade::Wrong,
                format!("Not quite: it is {answer}, not {guess}."),
            ),
            (None, _) => (Grade::Shown, format!("It is {answer}.")),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_representative_is_right_for_a_symbol_but_not_for_a_count() {
        let quiz = |answer: &str, field| Quiz {
            prompt: String::new(),
            answer: answer.into(),
            field,
            worked: Vec::new(),
        };
        let symbol = quiz("3", Field::new(5).ok());
        for (guess, right) in [
            ("3", true),
            ("-2", true),
            ("100000000000000000000003", true),
            ("1/2", true),
            ("2", false),
            ("1/5", false),
        ] {
            assert_eq!(symbol.is_right(guess), Some(right), "{guess}");
        }
        assert_eq!(
            [
                symbol.is_right("-"),
                symbol.is_right("1/0"),
                symbol.is_right("")
            ],
            [None; 3]
        );
        assert_eq!(quiz("3", None).is_right("8"), Some(false));
        assert_eq!(quiz("2/3", None).is_right("16/24"), Some(true));
        assert_eq!(quiz("1/2", None).is_right("0.5"), Some(true));
    }
}
