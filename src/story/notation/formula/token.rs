//! A formula laid out from left to right, and as plain text.

use std::fmt;

use itertools::Itertools;

use super::name::Name;
use super::tree::{Bracket, Formula, Separator};
use crate::engine::wording::short_modulus;

pub const NO_BREAK: &str = "\u{a0}";

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Token {
    Figure(String),
    Name(Name),
    Words(String),
    /// `+`, `-` or `=`, with a space on each side.
    Infix(char),
    /// A sign, a separator or a bracket, with no space.
    Glyph(char),
    Gap,
    Exponent(usize),
    Ellipsis,
    /// The suffix `(mod 5)`, with `q` for a modulus that is too long to repeat in every line.
    Modulus(String),
    Blank(usize),
    BoxedBlank(usize),
}

impl Formula {
    pub fn tokens(&self) -> Vec<Token> {
        let mut tokens = Vec::new();
        self.lay_out(&mut tokens);
        tokens
    }

    /// Whether a long list or sum in the formula was cut short.
    pub fn is_cut(&self) -> bool {
        self.tokens().contains(&Token::Ellipsis)
    }

    /// Whether the formula has any names or words, and not only numbers.
    pub fn has_names(&self) -> bool {
        self.tokens()
            .iter()
            .any(|token| matches!(token, Token::Name(_) | Token::Words(_)))
    }

    /// The formula as text with no spaces around its signs, for a narrow pane.
    pub fn tight(&self) -> String {
        self.tokens().into_iter().map(Token::tight).join("")
    }

    fn lay_out(&self, out: &mut Vec<Token>) {
        match self {
            Self::Number(number) => out.push(Token::Figure(number.to_string())),
            Self::Figure(figure) => out.push(Token::Figure(figure.clone())),
            Self::Sign { negative } => out.push(Token::Glyph(if *negative { '-' } else { '+' })),
            Self::Name(name) => out.push(Token::Name(name.clone())),
            Self::Words(words) => out.push(Token::Words(words.clone())),
            Self::Sum(terms, cut) => {
                lay_out_sum(terms, out);
                if *cut {
                    out.extend([Token::Infix('+'), Token::Ellipsis]);
                }
            }
            Self::Joined(joint, parts) => lay_out_between(parts, joint.tokens(), out),
            Self::Enclosed(bracket, inner) => {
                let (open, close) = match bracket {
                    Bracket::Round => ('(', ')'),
                    Bracket::Square => ('[', ']'),
                    Bracket::Curly => ('{', '}'),
                };
                out.push(Token::Glyph(open));
                inner.lay_out(out);
                out.push(Token::Glyph(close));
            }
            Self::Power(base, exponent) => {
                base.lay_out(out);
                out.push(Token::Exponent(*exponent));
            }
            Self::Equation(sides, field) => {
                lay_out_between(sides, &[Token::Infix('=')], out);
                out.extend(field.map(|field| Token::Modulus(short_modulus(field.modulus()))));
            }
            Self::Rest(items) => {
                out.extend([Token::Ellipsis, Token::Words(format!(" {items} more"))])
            }
            Self::Pending => out.push(Token::Glyph('.')),
            Self::Blank(room) => out.push(Token::Blank(*room)),
            Self::BoxedBlank(room) => out.push(Token::BoxedBlank(*room)),
        }
    }
}

impl Token {
    /// The token without the spaces around it, if it is an infix sign.
    pub fn tight(self) -> Self {
        if let Self::Infix(sign) = self {
            Self::Glyph(sign)
        } else {
            self
        }
    }
}

impl Separator {
    fn tokens(self) -> &'static [Token] {
        match self {
            Self::Adjacent => &[],
            Self::Times => &[Token::Glyph('·')],
            Self::Over => &[Token::Glyph('/')],
            Self::Is => &[Token::Glyph('=')],
            Self::Spaces => &[Token::Gap],
            Self::Commas => &[Token::Glyph(','), Token::Gap],
            Self::TightCommas => &[Token::Glyph(',')],
            Self::Semicolons => &[Token::Glyph(';'), Token::Gap],
        }
    }
}

fn lay_out_between(parts: &[Formula], between: &[Token], out: &mut Vec<Token>) {
    for (place, part) in parts.iter().enumerate() {
        out.extend_from_slice(if place > 0 { between } else { &[] });
        part.lay_out(out);
    }
}

fn lay_out_sum(terms: &[(i64, Formula)], out: &mut Vec<Token>) {
    for (place, (coefficient, term)) in terms.iter().enumerate() {
        out.extend(match (place, *coefficient < 0) {
            (0, false) => None,
            (0, true) => Some(Token::Glyph('-')),
            (_, negative) => Some(Token::Infix(if negative { '-' } else { '+' })),
        });
        let tokens = term.tokens();
        if coefficient.unsigned_abs() != 1 {
            out.push(Token::Figure(coefficient.unsigned_abs().to_string()));
            let juxtaposed =
                matches!(tokens.first(), Some(Token::Name(name)) if name.is_variable());
            out.extend((!juxtaposed).then_some(Token::Glyph('·')));
        }
        out.extend(tokens);
    }
}

impl fmt::Display for Token {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Figure(text) | Self::Words(text) => formatter.write_str(text),
            Self::Name(name) => write!(formatter, "{name}"),
            Self::Infix(sign) => write!(formatter, " {sign} "),
            Self::Glyph(glyph) => write!(formatter, "{glyph}"),
            Self::Gap => formatter.write_str(" "),
            Self::Exponent(exponent) => write!(formatter, "^{exponent}"),
            Self::Ellipsis => formatter.write_str("…"),
            Self::Modulus(modulus) => write!(formatter, " (mod {modulus})"),
            Self::Blank(room) => formatter.write_str(&"_".repeat(*room)),
            Self::BoxedBlank(room) => write!(formatter, "[[ {} ]]", "_".repeat(*room)),
        }
    }
}

impl fmt::Display for Formula {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(&self.tokens().iter().join(""))
    }
}
