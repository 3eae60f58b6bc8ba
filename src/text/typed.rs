//! Reading text as people type it.

use unicode_normalization::UnicodeNormalization;

/// The text in lower case, with its digits, letters, spaces and signs in ASCII where they have one.
pub fn plain(text: &str) -> String {
    let simple = |character: char| match character {
        '−' | '–' | '—' | '‐' | '‑' => '-',
        '·' | '×' | '⋅' | '∙' | '∗' => '*',
        '÷' | '⁄' | '∕' => '/',
        '\u{200b}' | '\u{feff}' => ' ',
        _ if character.is_whitespace() => ' ',
        _ => character.to_ascii_lowercase(),
    };
    // NFKC alone would join a power or a fraction to the digit before it, and read 2⁴ as 24.
    let parted = |character: char| match character {
        '¹' | '²' | '³' | '⁰' | '⁴'..='⁹' => format!("^{character}"),
        '¼'..='¾' | '⅐'..='⅞' => format!(" {character}"),
        _ => character.into(),
    };
    let text: String = text.chars().map(parted).collect();
    text.nfkc().map(simple).collect()
}

/// The digits of a whole number, if any commas in it part thousands, as in `1,024`.
pub fn whole_digits(text: &str) -> Option<String> {
    let groups: Vec<&str> = text.split(',').collect();
    let is_digits = |group: &&str| !group.is_empty() && group.bytes().all(|it| it.is_ascii_digit());
    let (first, rest) = groups.split_first()?;
    let is_grouped =
        first.len() <= 3 && !first.starts_with('0') && rest.iter().all(|group| group.len() == 3);
    (groups.iter().all(is_digits) && (rest.is_empty() || is_grouped)).then(|| groups.concat())
}

/// Reads a whole number. One that is too large gives `usize::MAX`, which is past every limit.
pub fn whole_number(text: &str) -> Option<usize> {
    let digits = whole_digits(plain(text).trim())?;
    Some(digits.parse().unwrap_or(usize::MAX))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_comma_is_read_only_between_thousands() {
        for (text, number) in [("1,024", 1024), ("12,345,678", 12_345_678), (" ７", 7)] {
            assert_eq!(whole_number(text), Some(number), "{text}");
        }
        for text in [
            "0,3", "1,2", "0,123", "1234,567", "1,", ",1", "2.5", "2⁴", "1½", "",
        ] {
            assert_eq!(whole_number(text), None, "{text}");
        }
    }
}
