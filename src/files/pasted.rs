//! Finds the stray characters in TOML that was copied from a web page, a chat or a word processor.

use toml_parser::Source;
use toml_parser::lexer::TokenKind;

/// A stray character's name and how to fix it, or `None` for an ordinary character.
fn describe(character: char) -> Option<(&'static str, &'static str)> {
    const SPACE: &str = "type a plain space in its place";
    Some(match character {
        '\u{a0}' | '\u{2007}' | '\u{202f}' => ("a no-break space", SPACE),
        '\u{2028}' | '\u{2029}' | '\u{85}' => ("an unusual line break", "press Enter in its place"),
        _ if character.is_whitespace() && !character.is_ascii() => ("an unusual space", SPACE),
        _ if is_invisible(character) => ("an invisible character", "delete it, or retype the line"),
        _ if is_curly(character) => ("a curly quote", "type a straight \" in its place"),
        '\u{2010}'..='\u{2015}' | '−' => ("a typeset dash", "type a plain - in its place"),
        '！'..='～' => ("a full-width character", "type the plain one in its place"),
        '…' => ("an ellipsis", "write out what it stands for"),
        '`' => (
            "a Markdown backtick",
            "delete it, and put text in \"quotes\"",
        ),
        _ => return None,
    })
}

fn is_invisible(character: char) -> bool {
    matches!(character, '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{2069}' | '\u{feff}')
}

fn is_curly(character: char) -> bool {
    matches!(character, '‘'..='‟' | '«' | '»' | '′' | '″')
}

fn complaint(character: char) -> Option<String> {
    let (name, cure) = describe(character)?;
    Some(format!(
        "it has {name} (U+{:04X}); {cure}",
        u32::from(character)
    ))
}

/// A message about the first invisible character or no-break space in `name`, if it has one.
pub fn unseen(name: &str) -> Option<String> {
    name.chars()
        .find(|&it| is_invisible(it) || it == '\u{a0}')
        .and_then(complaint)
}

/// The byte offset of the first stray character in TOML text, and a message about it. Strings and
/// comments may hold anything.
pub fn first(text: &str) -> Option<(usize, String)> {
    Source::new(text).lex().find_map(|token| {
        let offset = token.span().start();
        let source = &text[token.span().start()..token.span().end()];
        let cause = match token.kind() {
            TokenKind::Comment | TokenKind::MlBasicString | TokenKind::MlLiteralString => None,
            // In an unclosed string, a curly quote may have been meant as the closing one.
            TokenKind::BasicString | TokenKind::LiteralString => {
                let is_closed = source.len() > 1 && source.ends_with(&source[..1]);
                complaint(source.chars().rfind(|&it| is_curly(it) && !is_closed)?)
            }
            _ if source.starts_with("```") || source.starts_with("~~~") => Some(
                "it is a Markdown code fence, not TOML; keep only the lines between the fences"
                    .into(),
            ),
            _ => source.chars().find_map(complaint),
        };
        Some((offset, cause?))
    })
}
