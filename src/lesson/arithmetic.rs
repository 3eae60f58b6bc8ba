//! The exact value of typed arithmetic, such as `8+6`, `4 / 7`, `0,67` or `67%`.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{ToPrimitive, Zero};

use crate::text::typed::{plain, whole_digits};

/// The most characters that are read. It also bounds the depth of brackets.
const LONGEST: usize = 200;
/// The most bits in a power.
const LARGEST_POWER: u64 = 4096;

/// What the comma means in a number such as `1,750`, which can be read in both ways.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comma {
    Thousands,
    Decimal,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Quantity {
    pub value: BigRational,
    /// How many decimal places it was written to, if it is one decimal or percentage.
    pub places: Option<u32>,
}

impl Quantity {
    /// Reads all of `text`, or returns `None`.
    pub fn read(text: &str, comma: Comma) -> Option<Self> {
        let text = plain(text);
        let mut reader = Reader { rest: &text, comma };
        let quantity = (text.len() <= LONGEST).then(|| reader.sum())??;
        reader.rest.trim().is_empty().then_some(quantity)
    }

    fn exact(value: BigRational) -> Self {
        Self {
            value,
            places: None,
        }
    }
}

pub fn power_of_ten(exponent: u32) -> BigRational {
    BigInt::from(10).pow(exponent).into()
}

struct Reader<'a> {
    rest: &'a str,
    comma: Comma,
}

impl Reader<'_> {
    /// Takes the next sign, if it is one of `signs`.
    fn take(&mut self, signs: &str) -> Option<char> {
        let mut rest = self.rest.trim_start().chars();
        let sign = rest.next().filter(|&next| signs.contains(next))?;
        self.rest = rest.as_str();
        Some(sign)
    }

    fn sum(&mut self) -> Option<Quantity> {
        let mut sum = self.product()?;
        while let Some(sign) = self.take("+-") {
            let term = self.product()?.value;
            sum = Quantity::exact(match sign {
                '+' => sum.value + term,
                _ => sum.value - term,
            });
        }
        Some(sum)
    }

    fn product(&mut self) -> Option<Quantity> {
        let mut product = self.signed()?;
        while let Some(sign) = self.take("*/") {
            let factor = self.signed()?.value;
            product = Quantity::exact(match sign {
                '*' => product.value * factor,
                _ if factor.is_zero() => return None,
                _ => product.value / factor,
            });
        }
        Some(product)
    }

    fn signed(&mut self) -> Option<Quantity> {
        let is_negative = self.take("+-") == Some('-');
        let mut quantity = self.power()?;
        if is_negative {
            quantity.value = -quantity.value;
        }
        Some(quantity)
    }

    fn power(&mut self) -> Option<Quantity> {
        let base = self.operand()?;
        if self.take("^").is_none() {
            return Some(base);
        }
        let exponent = Some(self.operand()?.value).filter(BigRational::is_integer)?;
        let (base, exponent) = (base.value, exponent.to_u16()?);
        let bits = base.numer().bits().max(base.denom().bits()) * u64::from(exponent);
        (bits <= LARGEST_POWER).then(|| Quantity::exact(base.pow(exponent.into())))
    }

    /// A number, or a sum in brackets.
    fn operand(&mut self) -> Option<Quantity> {
        if self.take("(").is_some() {
            let inside = self.sum()?;
            return self.take(")").map(|_| inside);
        }
        let text = self.rest.trim_start();
        self.rest = text.trim_start_matches(|it: char| it.is_ascii_digit() || ".,".contains(it));
        let number = self.number(&text[..text.len() - self.rest.len()])?;
        Some(match self.take("%") {
            Some(_) => Quantity {
                value: number.value / power_of_ten(2),
                places: Some(number.places.unwrap_or(0) + 2),
            },
            None => number,
        })
    }

    /// A whole number, or a decimal with a point or a comma.
    fn number(&self, text: &str) -> Option<Quantity> {
        let may_be_decimal = self.comma == Comma::Decimal && text.matches(',').count() == 1;
        if let Some(digits) = whole_digits(text).filter(|_| !may_be_decimal) {
            return digits.parse().ok().map(Quantity::exact);
        }
        let (whole, fraction) = text.split_once('.').or_else(|| text.split_once(','))?;
        let whole = match whole {
            "" => String::new(),
            _ => whole_digits(whole)?,
        };
        let digits: BigRational = format!("{whole}{fraction}").parse().ok()?;
        let places = u32::try_from(fraction.len()).ok()?;
        Some(Quantity {
            value: digits / power_of_ten(places),
            places: Some(places).filter(|&places| places > 0),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn value(text: &str, comma: Comma) -> Option<String> {
        Quantity::read(text, comma).map(|it| it.value.to_string())
    }

    #[test]
    fn arithmetic_has_its_usual_meaning() {
        for (text, expected) in [
            ("8+6", "14"),
            ("4 / 7", "4/7"),
            ("1/(1 + 1/2 + 1/4)", "4/7"),
            ("10 - 7 + 1", "4"),
            ("12/2/3", "2"),
            ("2 + 3×4", "14"),
            ("-2^2", "-4"),
            ("2³", "8"),
            ("½", "1/2"),
            ("−3", "-3"),
            ("0,67", "67/100"),
            (".5", "1/2"),
            ("3.", "3"),
            ("66.7 %", "667/1000"),
            ("1,024.5", "2049/2"),
        ] {
            assert_eq!(value(text, Comma::Thousands).unwrap(), expected, "{text}");
        }
        assert_eq!(value("1,750", Comma::Thousands).unwrap(), "1750");
        assert_eq!(value("1,750", Comma::Decimal).unwrap(), "7/4");
    }

    #[test]
    fn no_character_is_passed_over() {
        let deep = "(".repeat(100_000);
        for text in [
            "",
            "-",
            ".",
            ",",
            "1/0",
            "1.2.3",
            "1,2,3",
            "1 2",
            "1 1/2",
            "1½",
            "3x",
            "1e3",
            "(1",
            "1)",
            "1+",
            "1_000",
            "9^9999",
            "(9^999)^999",
            "2^0.5",
            "2¹⁰",
            &deep,
        ] {
            assert_eq!(value(text, Comma::Thousands), None, "{text}");
        }
    }
}
