//! A handout as a standalone LaTeX document that plain `pdflatex` compiles.

use itertools::Itertools;
use unicode_normalization::UnicodeNormalization;

use super::blocks::{Block, COLUMN_MARGINS, Piece, column_width};
use crate::story::notation::formula::{Formula, Letter, Name, Separator, Token};
use crate::text::charset::Charset;

/// The text has one size on either paper, so that its lines and pages break alike.
const PREAMBLE: &str = r"\usepackage[textwidth=17cm,textheight=24.6cm,hcentering,top=2cm,headsep=0.4cm]{geometry}
\usepackage{amsmath,array,graphicx,longtable}
\setcounter{LTchunksize}{300}
\setlength{\parindent}{0pt}
\setlength{\parskip}{0.5em}
\renewcommand{\arraystretch}{1.2}
\newcommand{\heading}[1]{\par\pagebreak[2]\medskip{\large\bfseries #1\par}\nopagebreak}
\newcommand{\blank}[1]{\rule{0pt}{3.2ex}\rule[-0.3ex]{#1}{0.4pt}}
\newcommand{\boxedblank}[1]{\rule{0pt}{3.9ex}\fbox{\rule[-0.3ex]{0pt}{2.6ex}\hspace{#1}}}
\newcommand{\newleaf}{\clearpage\ifodd\value{page}\else\null\clearpage\fi\setcounter{page}{1}}
\newcommand{\fitted}[1]{{\centering\sbox0{#1}\ifdim\wd0>\linewidth\resizebox{\linewidth}{!}{\usebox0}\else\usebox0\fi\par}\medskip}
\pagestyle{myheadings}
\begin{document}
\raggedright";

/// The widest table, in characters of half an em.
const LINE_WIDTH: usize = 88;
/// The narrowest wrapped column, in characters. It holds a symbol of 19 digits with its name.
const NARROWEST_WRAPPED: usize = 28;
/// The longest run of a user's characters in which a line cannot be broken.
const UNBROKEN_WORD: usize = 32;
/// The most lines in a table that is kept on one page.
const UNBROKEN_LINES: usize = 20;
/// The most characters in a formula that is kept on one line, and in a blank.
const UNBROKEN_FORMULA: usize = 52;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Paper {
    #[default]
    A4,
    Letter,
}

pub fn render(blocks: &[Block], paper: Paper) -> String {
    let paper = match paper {
        Paper::A4 => "a4paper",
        Paper::Letter => "letterpaper",
    };
    // A table or an exercise stays on the page of the words that lead to it.
    let glued = blocks.iter().tuple_windows().map(|pair| match pair {
        (
            Block::Heading(_) | Block::Paragraph(_),
            next @ (Block::Table { .. } | Block::SideBySide(_)),
        ) => {
            format!("\\nopagebreak\n{}", block(next))
        }
        (_, next) => block(next),
    });
    format!(
        "\\documentclass[{paper}]{{article}}\n{PREAMBLE}\n\n{}\n\n\\end{{document}}\n",
        blocks
            .first()
            .map(block)
            .into_iter()
            .chain(glued)
            .join("\n\n")
    )
}

fn block(block: &Block) -> String {
    match block {
        Block::Title(text) => format!(
            "\\markright{{{0}}}{{\\LARGE\\bfseries {0}\\par}}",
            words(text)
        ),
        Block::Heading(text) => format!("\\heading{{{}}}", words(text)),
        Block::Paragraph(text) => words(text),
        Block::Formulas(lines) => {
            let lines = lines
                .iter()
                .map(|line| format!("${}$", formula(line)))
                .join("\\\\\n");
            format!("\\begin{{verse}}\n{lines}\n\\end{{verse}}")
        }
        Block::SideBySide(lines) => {
            let boxed = |line: &Formula| match line.to_string().chars().count() {
                ..=UNBROKEN_FORMULA => format!("\\mbox{{${}$}}", formula(line)),
                _ => format!("${}$", formula(line)),
            };
            lines.iter().map(boxed).join("\\qquad\n")
        }
        Block::Table { header, groups } => table(header, groups),
        Block::NewLeaf => "\\newleaf".into(),
    }
}

/// The width to which the longest of these columns must be wrapped, for them all to fit the line.
fn widest_that_fits(widths: &[usize]) -> usize {
    let total = |widest: &usize| -> usize { widths.iter().map(|width| width.min(widest)).sum() };
    let mut choices = (NARROWEST_WRAPPED..=LINE_WIDTH).rev();
    choices
        .find(|widest| total(widest) <= LINE_WIDTH)
        .unwrap_or(NARROWEST_WRAPPED)
}

fn table(header: &Vec<Piece>, groups: &[Vec<Vec<Piece>>]) -> String {
    let width = |column: usize| {
        column_width(
            groups
                .iter()
                .flatten()
                .chain([header])
                .map(|row| &row[column]),
        )
    };
    let widths: Vec<usize> = (0..header.len()).map(width).collect();
    let widest = widest_that_fits(&widths);
    let column = |&width: &usize| match width > widest {
        true => format!(
            ">{{\\centering\\arraybackslash}}p{{{:.1}em}}",
            (widest - COLUMN_MARGINS) as f64 / 2.0
        ),
        false => "c".into(),
    };
    let cell = |piece: &Piece| match piece {
        Piece::Words(text) => words(text),
        Piece::Bar(bar, room) => {
            let [dark, light, room] = [bar.full, bar.length.saturating_sub(bar.full), *room]
                .map(|length| length as f64 / 2.0);
            format!(
                "\\makebox[{room}em][l]{{\\rule{{{dark}em}}{{1.5ex}}\\rule[0.55ex]{{{light}em}}{{0.4ex}}}}"
            )
        }
        Piece::Maths(maths) => format!("${}$", formula(maths)),
    };
    let row = |cells: &Vec<Piece>| format!("{} \\\\\n", cells.iter().map(cell).join(" & "));
    let body = groups
        .iter()
        .map(|rows| rows.iter().map(row).join(""))
        .join("\\hline\n");
    let columns = widths.iter().map(column).join("|");
    let content = format!(
        "{{|{columns}|}}\n\\hline\n{}\\hline\n{body}\\hline\n",
        row(header)
    );
    let lines = |row: &Vec<Piece>| column_width(row.iter()).div_ceil(widest);
    match groups.iter().flatten().map(lines).sum::<usize>() <= UNBROKEN_LINES {
        true => format!("\\fitted{{\\begin{{tabular}}{content}\\end{{tabular}}}}"),
        false => format!("\\begin{{longtable}}{content}\\end{{longtable}}"),
    }
}

fn math_symbol(character: char) -> Option<&'static str> {
    Some(match character {
        'α' => r"\alpha ",
        'β' => r"\beta ",
        'δ' => r"\delta ",
        'θ' => r"\theta ",
        'π' => r"\pi ",
        'σ' => r"\sigma ",
        'ω' => r"\omega ",
        'Φ' => r"\Phi ",
        '·' | '∙' => r"\cdot ",
        '×' => r"\times ",
        '−' => "-",
        '≈' => r"\approx ",
        '≤' => r"\le ",
        '…' => r"\ldots ",
        '{' => r"\{",
        '}' => r"\}",
        _ => return None,
    })
}

fn math_text(text: &str) -> String {
    let spelled =
        |character: char| math_symbol(character).map_or_else(|| character.into(), String::from);
    text.chars().map(spelled).collect()
}

/// The ems that handwriting needs for this many characters.
fn blank_width(room: usize) -> f64 {
    0.6 * room.min(UNBROKEN_FORMULA) as f64
}

fn formula(formula: &Formula) -> String {
    // Inside a vector a sign stands alone, and must not be spaced as an operator.
    let mut open_vectors = 0;
    let is_equations = matches!(formula, Formula::Joined(Separator::Spaces, _));
    let token = |token: Token| match token {
        Token::Figure(figure) => math_text(&figure),
        Token::Name(name) => self::name(&name),
        Token::Words(text) => format!("\\text{{{}}}", words(&text)),
        Token::Infix(sign) => format!(" {sign} "),
        Token::Glyph(sign @ ('+' | '-')) if open_vectors > 0 => format!("{{{sign}}}"),
        Token::Glyph(glyph) => {
            open_vectors += i32::from(glyph == '[') - i32::from(glyph == ']');
            math_text(&glyph.to_string())
        }
        Token::Gap if is_equations && open_vectors == 0 => r"\quad ".into(),
        Token::Gap => r"\allowbreak\ ".into(),
        Token::Exponent(exponent) => format!("^{{{exponent}}}"),
        Token::Ellipsis => r"\ldots ".into(),
        Token::Modulus(modulus) => format!(" \\pmod{{{modulus}}}"),
        Token::Blank(room) => format!("\\blank{{{:.1}em}}", blank_width(room)),
        Token::BoxedBlank(room) => format!("\\boxedblank{{{:.1}em}}", blank_width(room)),
    };
    formula.tokens().into_iter().map(token).collect()
}

fn name(name: &Name) -> String {
    let letter = match &name.letter {
        Letter::Plain(letter) => math_text(&letter.to_string()),
        Letter::Hatted(letter) => format!("\\hat{{{letter}}}"),
        Letter::Header(header) => format!("\\text{{{}}}", words(header)),
    };
    if name.subscript.is_empty() {
        letter
    } else {
        format!("{letter}_{{{}}}", name.subscript)
    }
}

/// Escapes text for LaTeX. A character that the default fonts lack is written as its code point.
fn words(text: &str) -> String {
    let escape = |character: char| -> String {
        let command = match character {
            '#' | '$' | '%' | '&' | '_' | '{' | '}' => return format!("\\{character}"),
            // Braces keep these from joining a command or a ligature beside them.
            '[' | ']' | '*' => return format!("{{{character}}}"),
            '"' | '`' => return format!("\\texttt{{\\char{}}}", u32::from(character)),
            '\u{e000}' => return r"$\hat{X}$".into(),
            '\\' => "textbackslash",
            '|' => "textbar",
            '<' => "textless",
            '>' => "textgreater",
            '~' => "textasciitilde",
            '^' => "textasciicircum",
            'ß' => "ss",
            'æ' => "ae",
            'Æ' => "AE",
            'ø' => "o",
            'Ø' => "O",
            'ł' => "l",
            'Ł' => "L",
            _ if character.is_ascii() => return character.into(),
            _ => {
                return math_symbol(character).map_or_else(
                    || accented(character),
                    |symbol| format!("${}$", symbol.trim()),
                );
            }
        };
        format!("\\{command}{{}}")
    };
    let text: String = Charset::Unicode
        .show(text)
        .replace('\u{e000}', "\u{fffd}")
        .replace("X̂", "\u{e000}")
        .nfc()
        .collect();
    let breakable = |word: &str| match word.chars().count() {
        ..=UNBROKEN_WORD => word.chars().map(escape).join(""),
        _ => word.chars().map(escape).join("\\allowbreak{}"),
    };
    text.split(' ')
        .map(breakable)
        .join(" ")
        .replace("--", "-{}-")
        .replace("--", "-{}-")
}

fn accented(character: char) -> String {
    const MARKS: &str =
        "\u{300}\u{301}\u{302}\u{303}\u{304}\u{306}\u{307}\u{308}\u{30a}\u{30b}\u{30c}\u{327}";
    const COMMANDS: &str = "`'^~=u.\"rHvc";
    let command = |mark: char| {
        MARKS
            .chars()
            .zip(COMMANDS.chars())
            .find(|&(known, _)| known == mark)
    };
    match character.nfd().collect_tuple() {
        Some((letter, mark)) if letter.is_ascii_alphabetic() => {
            command(mark).map(|(_, it)| format!("\\{it}{{{letter}}}"))
        }
        _ => None,
    }
    .unwrap_or_else(|| format!("{{[}}U+{:04X}{{]}}", u32::from(character)))
}
