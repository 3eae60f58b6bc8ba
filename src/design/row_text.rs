//! Reads rows and letters as people type them: `-a3 + 2b2`, `2*B_2 − a₃`.

use crate::engine::algebra::{Field, Matrix};
use crate::engine::error::{Error, Result, Subject, require};
use crate::engine::judge::row::{Addend, RowSum, letter_name};
use crate::engine::judge::setup::{Limit, Setup, plain_letters};
use crate::engine::protocol::problem::demand::whole_row;
use crate::text::charset::quoted;
use crate::text::typed::plain;

fn split_digits(text: &str) -> (&str, &str) {
    let rest = text.trim_start_matches(|next: char| next.is_ascii_digit());
    text.split_at(text.len() - rest.len())
}

fn expected(what: &str, rest: &str) -> Error {
    let place = match rest.trim() {
        "" => "at the end".into(),
        rest => format!("at {}", quoted(rest)),
    };
    Subject::Data.error(format!(
        "expected {what} {place}; a row is a sum such as a3 - 2b2"
    ))
}

/// Reads one addend whose sign has already been read. Returns it with the text after it.
fn addend(text: &str, sign: i64) -> Result<(Addend, &str)> {
    let (digits, rest) = split_digits(text);
    let (size, rest) = match digits {
        "" => (1, rest),
        _ => {
            let size = digits.parse::<i64>();
            let size = size.map_err(|_| expected("a smaller coefficient", text))?;
            (size, rest.trim_start_matches([' ', '*']))
        }
    };
    let letter = rest.bytes().next().filter(u8::is_ascii_lowercase);
    let letter = letter.ok_or_else(|| expected("a letter", rest))?;
    let (digits, after) = split_digits(rest[1..].trim_start_matches('_'));
    let position = digits.parse::<usize>().ok();
    let position = position.and_then(|position| position.checked_sub(1));
    let position = position.ok_or_else(|| expected("a letter and a position from 1", rest))?;
    let letter = usize::from(letter - b'a');
    Ok((Addend::new(letter, position, sign * size), after))
}

pub fn row(setup: &Setup, text: &str) -> Result<RowSum> {
    let text = plain(text);
    let (mut rest, mut addends) = (text.trim(), Vec::new());
    while !rest.is_empty() {
        let unsigned = rest.trim_start_matches(['+', '-', ' ']);
        let signs = &rest[..rest.len() - unsigned.len()];
        if signs.is_empty() && !addends.is_empty() {
            return Err(expected("+ or -", rest));
        }
        let negative = signs.matches('-').count() % 2 == 1;
        let (next, after) = addend(unsigned, if negative { -1 } else { 1 })?;
        addends.push(next);
        rest = after.trim_start();
    }
    let row = RowSum::new(addends);
    setup.check_row(&row)?;
    Ok(row)
}

pub fn letter(text: &str) -> Result<usize> {
    match plain(text).trim().as_bytes() {
        [letter @ b'a'..=b'z'] => Ok(usize::from(letter - b'a')),
        _ => Err(Subject::Demand.error(format!(
            "{} is not a letter; want one such as \"a\", or several such as \"a\", \"b\"",
            quoted(text)
        ))),
    }
}

/// Reads the functions that a, b, c… stand for, one to a row. With no texts, they are the messages.
pub fn letters(field: Field, messages: usize, texts: &[impl AsRef<str>]) -> Result<Matrix> {
    Limit::MESSAGES.admit_some(messages)?;
    Limit::LETTERS.admit(texts.len())?;
    if texts.is_empty() {
        return Ok(plain_letters(messages));
    }
    let mut letters = Matrix::zero(texts.len(), messages);
    for (index, text) in texts.iter().enumerate() {
        let name = letter_name(index);
        let of_function = |error: Error| Subject::Demand.error(format!("function {name}: {error}"));
        for (message, coefficient) in whole_row(text.as_ref()).map_err(of_function)? {
            require!(
                message < messages,
                Demand,
                "function {name}: X{} is past messages = {messages}; raise that, or leave it out",
                message + 1
            );
            let entry = &mut letters[index][message];
            *entry = field.add(*entry, field.symbol(coefficient));
        }
    }
    Ok(letters)
}
