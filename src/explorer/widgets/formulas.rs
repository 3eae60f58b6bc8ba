//! Formulas in colour. Each function or message keeps one hue, and the wanted ones are bold.

use ratatui::style::{Modifier, Style};
use ratatui::text::{Line, Span};

use super::frames::Lines;
use crate::engine::protocol::exchange::setting::Setting;
use crate::explorer::theme::{Mark, Theme};
use crate::story::Story;
use crate::story::notation::formula::{Formula, NO_BREAK, Name, NameRole, Token};
use crate::story::steps::cell::Cell;
use crate::story::steps::topic::{Phase, Topic};

/// The offset of the messages' colours in the palette, in a scheme that fetches sums of messages.
const SECOND_HALF: usize = 4;

#[derive(Clone, Copy)]
pub struct FormulaStyle<'a> {
    pub theme: Theme,
    pub setting: &'a Setting,
    /// The story being told, which says what is wanted or secret. With `None`, nothing is.
    pub story: Option<&'a dyn Story>,
    /// The function or message that a lesson has struck out.
    pub struck: Option<usize>,
}

impl<'a> FormulaStyle<'a> {
    pub fn new(theme: Theme, setting: &'a Setting, story: Option<&'a dyn Story>) -> Self {
        Self {
            theme,
            setting,
            story,
            struck: None,
        }
    }

    fn role(self, role: NameRole) -> Style {
        let has_functions = self
            .story
            .is_some_and(|story| story.timeline().paper_step(Phase::Functions).is_some());
        let style = match role {
            NameRole::Message(index) if self.setting.about().sends_vectors() => {
                self.theme.series(index + SECOND_HALF)
            }
            NameRole::SuperMessage(_) if has_functions => Style::new(),
            NameRole::Message(index)
            | NameRole::SuperMessage(index)
            | NameRole::Function(index) => self.theme.series(index),
        };
        if self.story.is_some_and(|story| story.wants(role)) {
            style.bold()
        } else {
            style
        }
    }

    fn painted(self, tokens: impl Iterator<Item = Token>, base: Style) -> Line<'static> {
        let span = |token: Token| match &token {
            Token::Name(Name {
                role: Some(NameRole::Message(index) | NameRole::Function(index)),
                ..
            }) if self.struck == Some(*index) => self
                .theme
                .span(&"░".repeat(self.theme.width(&token)), self.theme.faint()),
            // A reversed cell keeps one colour, or it would be a patchwork.
            Token::Name(Name {
                role: Some(role), ..
            }) if !base.add_modifier.contains(Modifier::REVERSED) => {
                self.theme.span(&token, base.patch(self.role(*role)))
            }
            Token::Modulus(modulus) => {
                Span::styled(format!(" (mod{NO_BREAK}{modulus})"), base.not_bold().dim())
            }
            _ => self.theme.span(&token, base),
        };
        tokens.map(span).collect()
    }

    pub fn line(self, formula: &Formula, base: Style) -> Line<'static> {
        self.painted(formula.tokens().into_iter(), base)
    }

    /// The formula as one line, with no spaces around its signs if only that makes it fit `width`.
    pub fn squeezed(self, formula: &Formula, base: Style, width: usize) -> Line<'static> {
        let tight = || self.painted(formula.tokens().into_iter().map(Token::tight), base);
        let roomy = self.line(formula, base);
        if roomy.width() <= width {
            roomy
        } else {
            Some(tight())
                .filter(|tight| tight.width() <= width)
                .unwrap_or(roomy)
        }
    }

    /// Wraps a line as [`Theme::wrap`] does, keeping the style of each character.
    pub fn wrap(self, line: &Line, width: usize, limit: usize) -> Lines {
        let styled = line.spans.iter().flat_map(|span| {
            span.content
                .chars()
                .map(|character| (character, span.style))
        });
        let mut source = styled.peekable();
        let mut restyle = |character: char| {
            // Wrapping drops the spaces at a break, and adds only a closing ellipsis.
            while source
                .next_if(|(next, _)| *next == ' ' && character != ' ')
                .is_some()
            {}
            (
                character,
                source.next().map(|(_, style)| style).unwrap_or_default(),
            )
        };
        let mut rebuild = |text: String| -> Line<'static> {
            let characters: Vec<(char, Style)> = text.chars().map(&mut restyle).collect();
            let runs = characters.chunk_by(|left, right| left.1 == right.1);
            runs.map(|run| {
                Span::styled(
                    run.iter()
                        .map(|(character, _)| character)
                        .collect::<String>(),
                    run[0].1,
                )
            })
            .collect()
        };
        self.theme
            .wrap(line, width, limit)
            .into_iter()
            .map(&mut rebuild)
            .collect()
    }

    /// The formula as one line, squeezed or cut to at most `width` columns.
    pub fn fit(self, formula: &Formula, base: Style, width: usize) -> Line<'static> {
        match self.squeezed(formula, base, width) {
            line if line.width() <= width => line,
            _ => Line::from(Span::styled(self.theme.fit(&formula.tight(), width), base)),
        }
    }

    /// The sign at the left of a line or row: its mark, or a bar if it is an unmarked secret.
    pub fn gutter(self, mark: Mark, cell: Option<Cell>) -> Span<'static> {
        let topic = |key: &str| {
            self.story?
                .timeline()
                .chapters()
                .map(|(topic, _)| topic)
                .find(|topic| topic.key == key)
        };
        match (mark, cell) {
            (Mark::Plain, Some(Cell::Lines { key, .. }))
                if topic(key).is_some_and(Topic::is_secret) =>
            {
                Span::styled(self.theme.glyph("▎", "!"), self.theme.secret())
            }
            _ => Span::styled(mark.sign(), self.theme.mark(mark)),
        }
    }
}

pub fn gap(width: usize) -> Span<'static> {
    Span::raw(" ".repeat(width))
}

/// The line, then spaces up to `width`.
pub fn padded(mut line: Line<'static>, width: usize) -> Line<'static> {
    line.push_span(gap(width.saturating_sub(line.width())));
    line
}

/// Joins lines end to end into a single line.
pub fn abreast(parts: impl IntoIterator<Item = Line<'static>>) -> Line<'static> {
    parts.into_iter().flat_map(|part| part.spans).collect()
}

/// The lines, each one column further right. A blank one stays blank, so that it can be dropped.
pub fn indented(lines: impl IntoIterator<Item = Line<'static>>) -> Lines {
    let indent = |line: Line<'static>| match line.spans.is_empty() {
        true => line,
        false => abreast([gap(1).into(), line]),
    };
    lines.into_iter().map(indent).collect()
}
