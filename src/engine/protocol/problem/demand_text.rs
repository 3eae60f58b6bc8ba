//! Reads a linear combination as typed: `2X1+X2`, `2*x1 - x_3`, `X₁ + 2·X₂`, `0.5*"net pay"`. It may
//! have a name and a constant too: `score = 2*height + 3`.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use crate::engine::error::{Error, Result, Subject, refuse};

/// The most digits in a coefficient, on either side of its point.
const MAX_DIGITS: u32 = 30;
const TIMES: [char; 6] = ['*', '·', '×', '⋅', '∙', '∗'];
const MINUS: [char; 6] = ['-', '−', '–', '—', '‐', '‑'];

/// The decimal number `digits / 10^places`, with no trailing zero after the point.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Decimal {
    pub digits: i128,
    pub places: u32,
}

/// A message as it was typed. `number` is set if the name has the form X3.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mention {
    pub name: String,
    pub number: Option<usize>,
}

impl Mention {
    pub fn new(name: &str) -> Self {
        Self {
            name: name.into(),
            number: message_number(name),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TypedTerm {
    pub coefficient: Decimal,
    pub message: Mention,
}

#[derive(Debug, Default)]
pub struct TypedRow<'a> {
    pub name: Option<String>,
    /// The terms that name a message. There is at least one.
    pub terms: Vec<TypedTerm>,
    /// The number that is added, and its digits as they were typed.
    pub constant: Option<(Decimal, &'a str)>,
}

pub fn parse(text: &str) -> Result<TypedRow<'_>> {
    let (mut reader, mut row) = (Reader { rest: text }, TypedRow::default());
    match reader.reference() {
        Ok(mention) if reader.eat(&['=']) => row.name = Some(mention.name),
        _ => reader.rest = text,
    }
    while !reader.at_end() {
        let sign = match reader.sign() {
            Some(sign) => sign,
            None if row.terms.is_empty() && row.constant.is_none() => 1,
            None => return Err(reader.unexpected("+ or -")),
        };
        reader.term(sign, &mut row)?;
    }
    match row.constant {
        _ if !row.terms.is_empty() => Ok(row),
        Some((_, typed)) => Err(stray_number(typed)),
        None => refuse!(Demand, "the demand is empty; write one such as 2X1 + X2"),
    }
}

fn stray_number(typed: &str) -> Error {
    Subject::Demand.error(format!(
        "{typed} is a number with no message; write it like 2X1 + X2, or put a column's name in quotes: \"{typed}\""
    ))
}

struct Reader<'a> {
    rest: &'a str,
}

fn starts_name(first: char) -> bool {
    first.is_alphabetic() || first == '_' || closing_quote(first).is_some()
}

fn closing_quote(opening: char) -> Option<&'static [char]> {
    Some(match opening {
        '"' => &['"'],
        '\'' => &['\''],
        '`' => &['`'],
        '“' | '„' => &['”', '“'],
        '‘' => &['’'],
        _ => return None,
    })
}

impl<'a> Reader<'a> {
    fn at_end(&mut self) -> bool {
        self.rest = self.rest.trim_start_matches(|next: char| {
            next.is_whitespace() || ['\u{200b}', '\u{feff}'].contains(&next)
        });
        self.rest.is_empty()
    }

    fn eat(&mut self, choices: &[char]) -> bool {
        let after = if self.at_end() {
            None
        } else {
            self.rest.strip_prefix(choices)
        };
        self.rest = after.unwrap_or(self.rest);
        after.is_some()
    }

    fn take_while(&mut self, keep: impl Fn(char) -> bool) -> &'a str {
        let (taken, rest) = self.rest.split_at(
            self.rest
                .find(|next| !keep(next))
                .unwrap_or(self.rest.len()),
        );
        self.rest = rest;
        taken
    }

    /// Reads a run of signs, as in `X1 + -2X2`, and returns their product, if there is any.
    fn sign(&mut self) -> Option<i128> {
        let mut sign = None;
        loop {
            let factor = if self.eat(&['+']) {
                1
            } else if self.eat(&MINUS) {
                -1
            } else {
                return sign;
            };
            sign = Some(sign.unwrap_or(1) * factor);
        }
    }

    /// Reads a term or the constant, and adds it to `row`.
    fn term(&mut self, sign: i128, row: &mut TypedRow<'a>) -> Result<()> {
        let signed = |number: Decimal| Decimal {
            digits: sign * number.digits,
            ..number
        };
        let (start, before) = (self.rest, self.number()?);
        let typed = start[..start.len() - self.rest.len()].trim();
        if let Some(number) = before {
            if self.at_end() || (Self { rest: self.rest }).sign().is_some() {
                let earlier = row.constant.replace((signed(number), typed));
                return earlier.map_or(Ok(()), |_| Err(stray_number(typed)));
            }
            self.eat(&TIMES);
        }
        let message = self.reference()?;
        let coefficient = signed(match before {
            Some(number) => number,
            None if self.eat(&TIMES) => {
                self.number()?.ok_or_else(|| self.unexpected("a number"))?
            }
            None => Decimal {
                digits: 1,
                places: 0,
            },
        });
        row.terms.push(TypedTerm {
            coefficient,
            message,
        });
        Ok(())
    }

    fn number(&mut self) -> Result<Option<Decimal>> {
        if self.at_end()
            || !self
                .rest
                .trim_start_matches('.')
                .starts_with(|first: char| first.is_ascii_digit())
        {
            return Ok(None);
        }
        let typed = self.take_while(|next| next.is_ascii_digit() || next == '.');
        let (whole, fraction) = typed.split_once('.').unwrap_or((typed, ""));
        let fraction = fraction.trim_end_matches('0');
        let refusal = || {
            Subject::Demand.error(format!(
                "a coefficient is a number such as 2 or 0.5, of at most {MAX_DIGITS} digits"
            ))
        };
        let mut digits: i128 = format!("0{whole}{fraction}")
            .parse()
            .map_err(|_| refusal())?;
        let mut places = fraction.len() as i64 - i64::from(self.exponent());
        while places > 0 && digits != 0 && digits % 10 == 0 {
            (digits, places) = (digits / 10, places - 1);
        }
        let widened = 10i128
            .checked_pow(places.min(0).unsigned_abs() as u32)
            .and_then(|power| digits.checked_mul(power));
        let digits = widened
            .filter(|&digits| digits < 10i128.pow(MAX_DIGITS) && places <= MAX_DIGITS.into())
            .ok_or_else(refusal)?;
        Ok(Some(Decimal {
            digits,
            places: places.max(0) as u32,
        }))
    }

    /// Reads an exponent, or gives 0. It is one in `2e3*x`, `2e3X1` and `2e+3 + x`, but `2e3 + x`
    /// names a message `e3`.
    fn exponent(&mut self) -> i16 {
        let Some(after) = self.rest.strip_prefix(['e', 'E']) else {
            return 0;
        };
        let after_digits = after
            .strip_prefix(['+', '-'])
            .unwrap_or(after)
            .trim_start_matches(|next: char| next.is_ascii_digit());
        let name_follows = after_digits
            .trim_start()
            .starts_with(|next| TIMES.contains(&next) || starts_name(next));
        match after[..after.len() - after_digits.len()].parse() {
            Ok(exponent) if name_follows || after.starts_with(['+', '-']) => {
                self.rest = after_digits;
                exponent
            }
            _ => 0,
        }
    }

    fn reference(&mut self) -> Result<Mention> {
        let first = if self.at_end() {
            None
        } else {
            self.rest.chars().next()
        };
        let first = first
            .filter(|&first| starts_name(first))
            .ok_or_else(|| self.unexpected("a message such as X1"))?;
        let name = match closing_quote(first) {
            Some(closing) => {
                let (name, rest) = self.rest[first.len_utf8()..]
                    .split_once(closing)
                    .ok_or_else(|| {
                        Subject::Demand.error(format!(
                            "the quote {first} is never closed; close it after the name"
                        ))
                    })?;
                self.rest = rest;
                name
            }
            None => self.take_while(|next| {
                next.is_alphanumeric() || is_combining_mark(next) || "_.{}".contains(next)
            }),
        };
        Ok(Mention::new(name))
    }

    fn unexpected(&self, expected: &str) -> Error {
        let hint = match self.rest.chars().next() {
            None => {
                return Subject::Demand.error(format!(
                    "the demand ends where {expected} should follow; write it like 2X1 + X2"
                ));
            }
            Some(',') => "write decimals with a point, and give each row on its own",
            Some('/') => "multiply by a number instead of dividing",
            Some('(' | ')') => "multiply out the brackets, or put a name that has them in quotes",
            Some(next) if starts_name(next) => "put a name that has spaces in quotes",
            Some(_) => "a demand is a sum like 2X1 + X2",
        };
        let found: String = self.rest.chars().take(12).collect();
        Subject::Demand.error(format!("expected {expected} at \"{found}\"; {hint}"))
    }
}

/// The number in a message's name, such as the 3 of `X3`, `x_3`, `X_{3}` or `X₃`.
fn message_number(name: &str) -> Option<usize> {
    // NFKC would also turn the square in X1² into a digit.
    let plain: String = name
        .nfkc()
        .filter(|_| !name.contains(['¹', '²', '³']))
        .collect();
    let digits = plain
        .strip_prefix(['X', 'x'])?
        .trim_start_matches(['_', '{'])
        .trim_end_matches('}');
    digits
        .bytes()
        .all(|byte| byte.is_ascii_digit())
        .then(|| digits.parse().ok())?
}
