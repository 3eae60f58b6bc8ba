//! Reading text as people type it.

use unicode_normalization::UnicodeNormalization;

/// The text in NFKC form and lower case, with every space, minus and times sign in ASCII.
pub fn plain(text: &str) -> String {
    let simple = |character: char| match character {
        '−' | '–' | '—' | '‐' | '‑' => '-',
        '·' | '×' | '⋅' | '∙' | '∗' => '*',
        '\u{200b}' | '\u{feff}' => ' ',
        _ if character.is_whitespace() => ' ',
        _ => character.to_ascii_lowercase(),
    };
    // NFKC would also turn the square in a1² into a digit.
    text.replace(['¹', '²', '³'], "^")
        .nfkc()
        .map(simple)
        .collect()
}
