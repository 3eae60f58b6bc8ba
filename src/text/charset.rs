//! Makes any text safe to show: no control character, and only ASCII where the locale needs that.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Charset {
    Unicode,
    Ascii,
}

/// Whether `TERM` names the Linux console or the like, with eight colours and a small font.
pub fn is_basic_terminal() -> bool {
    let name = std::env::var("TERM").unwrap_or_default();
    ["linux", "vt1", "vt2", "cons", "ansi"]
        .iter()
        .any(|start| name.starts_with(start))
}

/// Whether colour may be used, which a non-empty `NO_COLOR` forbids.
pub fn allows_colour() -> bool {
    std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
}

impl Charset {
    pub fn of_locale() -> Self {
        let variables = ["LC_ALL", "LC_CTYPE", "LANG"]
            .into_iter()
            .filter_map(|name| std::env::var(name).ok());
        let locale = variables
            .into_iter()
            .find(|value| !value.is_empty())
            .unwrap_or_default();
        let is_unicode = cfg!(windows) || locale.to_lowercase().replace('-', "").contains("utf8");
        if is_unicode && !is_basic_terminal() {
            Self::Unicode
        } else {
            Self::Ascii
        }
    }

    pub fn show(self, text: &str) -> String {
        let printable = text.chars().map(|character| match character {
            '\t' | '\n' => ' ',
            _ => printable(character),
        });
        let printable: String = printable.collect();
        if self == Self::Unicode || printable.is_ascii() {
            return printable;
        }
        let mut ascii = String::new();
        for character in printable.replace("X̂", "Xh").chars() {
            match spelling(character) {
                Some(spelled) => ascii += spelled,
                None => {
                    let bare = character.nfkd().filter(|&part| !is_combining_mark(part));
                    ascii.extend(bare.map(|part| if part.is_ascii() { part } else { '?' }));
                }
            }
        }
        ascii
    }
}

/// The character itself, or a stand-in if a terminal would obey it. Tabs and line feeds pass.
pub fn printable(character: char) -> char {
    match character {
        '\t' | '\n' => character,
        '\r' => ' ',
        // These reorder or break the text around them.
        '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{2028}' | '\u{2029}' => '\u{fffd}',
        _ if character.is_control() => '\u{fffd}',
        _ => character,
    }
}

fn spelling(character: char) -> Option<&'static str> {
    Some(match character {
        'α' => "alpha",
        'β' => "beta",
        'δ' => "delta",
        'θ' => "theta",
        'π' => "pi",
        'σ' => "sigma",
        'ω' => "omega",
        'Φ' => "Phi",
        '·' => "*",
        '×' => "x",
        '≈' => "~",
        '≤' => "<=",
        '≥' => ">=",
        '≠' => "x",
        '←' => "<-",
        '→' => "->",
        '↑' => "^",
        '↓' => "v",
        '−' | '–' | '─' => "-",
        '│' => "|",
        '└' => "+",
        '█' => "#",
        '░' | '∙' => ".",
        '•' => "o",
        _ => return None,
    })
}

/// A user's text, cut short with … if it has more than `most` characters.
pub fn shortened(text: &str, most: usize) -> String {
    match text.char_indices().nth(most) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.into(),
    }
}

/// Quotes a user's text for a message, and cuts it short after 40 characters.
pub fn quoted(text: &str) -> String {
    format!("\"{}\"", shortened(text, 40))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn control_characters_never_pass() {
        assert_eq!(
            Charset::Unicode.show("a\x1b[2J\u{9b}\u{202e}\nb"),
            "a�[2J�� b"
        );
        assert_eq!(Charset::Ascii.show("X̂1·α2 … é中\x07"), "Xh1*alpha2 ... e??");
    }
}
