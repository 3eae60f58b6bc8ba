//! Styles and measured text. Colour is never the only signal, and the terminal's own foreground and
//! background stay, so that it reads on light and dark themes.

use std::fmt::Display;

use itertools::Itertools;
use ratatui::style::{Color, Style};
use ratatui::symbols::border;
use ratatui::text::{Line, Span};
use ratatui::widgets::Block;
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use super::focus;
use super::message::Tone;
use crate::lesson::prose;
use crate::story::notation::formula::NO_BREAK;
use crate::text::bar::Bar;
use crate::text::charset::{Charset, allows_colour};

const ASCII_BORDER: border::Set = border::Set {
    top_left: "+",
    top_right: "+",
    bottom_left: "+",
    bottom_right: "+",
    vertical_left: "|",
    vertical_right: "|",
    horizontal_top: "-",
    horizontal_bottom: "-",
};

/// Indices in the 256-colour palette that read on light and dark themes, and that colour-blind
/// readers tell apart.
const SERIES: [u8; 8] = [33, 172, 36, 169, 98, 136, 38, 166];

/// The basic colour, 0 to 7, that stands in for one of the 256. Basic blue is dark, so it comes
/// late in the series.
pub fn basic_colour(index: u8) -> u8 {
    let place = SERIES.iter().position(|&colour| colour == index);
    place.map_or(index % 8, |place| [6, 3, 2, 5, 4, 1][place % 6])
}

/// What a step does to a cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mark {
    Plain,
    Read,
    Written,
    Selected,
}

impl Mark {
    pub fn selected_if(chosen: bool) -> Self {
        if chosen { Self::Selected } else { Self::Plain }
    }

    pub fn sign(self) -> &'static str {
        match self {
            Self::Plain => " ",
            Self::Read => "*",
            Self::Written | Self::Selected => ">",
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Theme {
    pub charset: Charset,
    pub colour: bool,
}

impl Theme {
    pub fn of_environment() -> Self {
        Self {
            charset: Charset::of_locale(),
            colour: allows_colour(),
        }
    }

    /// A style in this colour, or a plain style if colour is off: crossterm would then turn any
    /// colour into a reset of every attribute.
    fn tinted(self, colour: Color) -> Style {
        if self.colour {
            Style::new().fg(colour)
        } else {
            Style::new()
        }
    }

    pub fn mark(self, mark: Mark) -> Style {
        match mark {
            Mark::Plain => Style::new(),
            Mark::Read => self.tinted(Color::Cyan).bold(),
            Mark::Written => self.accent(),
            Mark::Selected => self.badge().add_modifier(focus::SELECTED),
        }
    }

    /// The colour of item `index` of a series. The eight colours repeat, so label the items too.
    pub fn series(self, index: usize) -> Style {
        self.tinted(Color::Indexed(SERIES[index % SERIES.len()]))
    }

    /// Picks the Unicode or the ASCII form, for a drawing that must keep its width in both.
    pub fn glyph<T>(self, unicode: T, ascii: T) -> T {
        match self.charset {
            Charset::Unicode => unicode,
            Charset::Ascii => ascii,
        }
    }

    pub fn accent(self) -> Style {
        self.tinted(Color::Magenta).bold()
    }

    /// The style of what only the user knows.
    pub fn secret(self) -> Style {
        self.tinted(Color::Magenta)
    }

    pub fn alarm(self) -> Style {
        self.tinted(Color::LightRed).bold()
    }

    pub fn tone(self, tone: Tone) -> Style {
        match tone {
            Tone::Calm => self.accent(),
            Tone::Alarm => self.alarm(),
        }
    }

    pub fn success(self) -> Style {
        self.tinted(Color::Green).bold()
    }

    pub fn strong(self) -> Style {
        Style::new().bold()
    }

    pub fn badge(self) -> Style {
        self.strong().reversed()
    }

    pub fn faint(self) -> Style {
        Style::new().dim()
    }

    pub fn text(self, text: &(impl Display + ?Sized)) -> String {
        self.charset.show(&text.to_string())
    }

    pub fn width(self, text: &(impl Display + ?Sized)) -> usize {
        self.text(text).width()
    }

    /// The width of the widest of these texts, or 0 if there is none.
    pub fn widest(self, texts: impl IntoIterator<Item: Display>) -> usize {
        let widths = texts.into_iter().map(|text| self.width(&text));
        widths.max().unwrap_or(0)
    }

    pub fn span(self, text: &(impl Display + ?Sized), style: Style) -> Span<'static> {
        Span::styled(self.text(text), style)
    }

    /// A bar as two spans: its full part in one style, and the rest in another.
    pub fn bar(self, bar: Bar, full: Style, rest: Style) -> [Span<'static>; 2] {
        let [first, second] = bar.parts();
        [self.span(&first, full), self.span(&second, rest)]
    }

    /// The text, cut to at most `width` columns and ending in … if it was cut.
    pub fn fit(self, text: &(impl Display + ?Sized), width: usize) -> String {
        let (text, dots) = (self.text(text), self.text("…"));
        if text.width() <= width {
            return text;
        }
        let dots = if dots.width() < width {
            dots
        } else {
            String::new()
        };
        let mut used = dots.width();
        let kept = text.chars().take_while(|character| {
            used += character.width().unwrap_or(0);
            used <= width
        });
        kept.collect::<String>() + &dots
    }

    /// The text, cut or padded with spaces to exactly `width` columns.
    pub fn pad(self, text: &(impl Display + ?Sized), width: usize) -> String {
        let text = self.fit(text, width);
        let gap = " ".repeat(width.saturating_sub(text.width()));
        text + &gap
    }

    /// Wraps the text to `width` columns and at most `limit` lines, ending in … if there were more.
    pub fn wrap(self, text: &(impl Display + ?Sized), width: usize, limit: usize) -> Vec<String> {
        let parts = text.to_string();
        let text = parts
            .split(NO_BREAK)
            .map(|part| self.text(part))
            .join(NO_BREAK);
        let options = textwrap::Options::new(width.max(1))
            .word_splitter(textwrap::WordSplitter::NoHyphenation);
        let mut lines: Vec<String> = textwrap::wrap(&text, options)
            .into_iter()
            .map(|line| line.replace(NO_BREAK, " "))
            .collect();
        if lines.len() > limit {
            lines.truncate(limit);
            lines
                .iter_mut()
                .last()
                .into_iter()
                .for_each(|last| *last = self.fit(&format!("{last} …"), width));
        }
        lines
    }

    /// A wrapped paragraph, indented by one column.
    pub fn paragraph(
        self,
        text: &(impl Display + ?Sized),
        width: u16,
        style: Style,
    ) -> Vec<Line<'static>> {
        let lines = self.wrap(text, usize::from(width).saturating_sub(2), usize::MAX);
        lines
            .into_iter()
            .map(|line| Line::styled(format!(" {line}"), style))
            .collect()
    }

    /// A lesson's text as paragraphs. The later lines of a list's item hang under its first word.
    pub fn prose(self, text: &str, width: u16, style: Style) -> Vec<Line<'static>> {
        let mut lines: Vec<Line> = Vec::new();
        for paragraph in text.split('\n') {
            let bullet = prose::bullet(paragraph).unwrap_or("");
            let mut lead = bullet.replace('•', "*");
            let room = usize::from(width).saturating_sub(2 + lead.len());
            for line in self.wrap(&paragraph[bullet.len()..], room, usize::MAX) {
                lines.push(Line::styled(format!(" {lead}{line}"), style));
                lead = " ".repeat(lead.len());
            }
        }
        lines
    }

    /// A paragraph that opens with a title in bold, if the first line has room for all of it.
    pub fn titled_paragraph(self, title: &str, text: &str, width: u16) -> Vec<Line<'static>> {
        let mut lines = self.paragraph(&format!("{title} {text}"), width, Style::new());
        let (first, end) = (lines[0].to_string(), 1 + self.text(title).len());
        if let Some((title, rest)) = first.split_at_checked(end) {
            lines[0] = Line::from(vec![
                Span::styled(title.to_string(), self.strong()),
                Span::raw(rest.to_string()),
            ]);
        }
        lines
    }

    pub fn border(self) -> Block<'static> {
        let set = if self.charset == Charset::Ascii {
            ASCII_BORDER
        } else {
            border::ROUNDED
        };
        Block::bordered().border_set(set).border_style(self.faint())
    }

    pub fn frame(self, title: &str) -> Block<'static> {
        self.border()
            .title(self.span(&format!(" {title} "), self.strong().not_dim()))
    }

    /// A remark in a frame's border, at the right.
    pub fn remark(self, text: &str) -> Line<'static> {
        Line::raw(if text.is_empty() {
            String::new()
        } else {
            self.text(&format!(" {text} "))
        })
        .right_aligned()
    }
}
