//! What a web page, a chat or a word processor leaves in TOML that was copied from it.

/// Its name, and the cure.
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

/// Why a name that looks right may be refused.
pub fn unseen(name: &str) -> Option<String> {
    name.chars()
        .find(|&it| is_invisible(it) || it == '\u{a0}')
        .and_then(complaint)
}

/// The offset of the first stray, and what to say of it. Strings and comments may hold anything.
pub fn first(text: &str) -> Option<(usize, String)> {
    let mut rest = text;
    while let Some(character) = rest.chars().next() {
        let offset = text.len() - rest.len();
        if rest.starts_with("```") || rest.starts_with("~~~") {
            let cure =
                "it is a Markdown code fence, not TOML; keep only the lines between the fences";
            return Some((offset, cure.into()));
        }
        let length = match character {
            '#' => rest.find('\n').unwrap_or(rest.len()),
            '"' | '\'' => match string_length(rest) {
                Some(length) => length,
                // A curly quote may have been meant to close it.
                None => {
                    return Some((
                        offset,
                        complaint(rest.lines().next()?.chars().rfind(|&it| is_curly(it))?)?,
                    ));
                }
            },
            _ => match complaint(character) {
                Some(complaint) => return Some((offset, complaint)),
                None => character.len_utf8(),
            },
        };
        rest = &rest[length..];
    }
    None
}

/// The length of the string that `text` starts with, if it is closed.
fn string_length(text: &str) -> Option<usize> {
    let quote = ["\"\"\"", "'''", "\"", "'"]
        .into_iter()
        .find(|quote| text.starts_with(quote))?;
    let mut characters = text.char_indices().skip(quote.len());
    loop {
        match characters.next()? {
            (offset, _) if text[offset..].starts_with(quote) => return Some(offset + quote.len()),
            (_, '\n') if quote.len() == 1 => return None,
            (_, '\\') if quote.starts_with('"') => drop(characters.next()),
            _ => {}
        }
    }
}
