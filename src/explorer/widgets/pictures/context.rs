//! The context in which every picture is drawn, and the lines that result.

use ratatui::style::Style;
use ratatui::text::{Line, Span};

use crate::explorer::mouse::Hotspots;
use crate::explorer::theme::Mark;
use crate::explorer::widgets::formulas::{FormulaStyle, abreast, gap, padded};
use crate::explorer::widgets::frames::{Area, Lines};
use crate::story::pictures::grid::Accent;
use crate::story::steps::cell::Cell;

#[derive(Clone, Copy)]
pub struct DrawContext<'a> {
    pub styles: FormulaStyle<'a>,
    /// What the current step does to a cell.
    pub mark: &'a dyn Fn(Cell) -> Mark,
    pub hotspots: &'a Hotspots,
}

pub struct Rendering {
    pub title: String,
    pub lines: Lines,
    /// The picture's point, or what it leaves out.
    pub caption: String,
    /// Whether the picture fitted its room with nothing important cut off.
    pub whole: bool,
}

impl Rendering {
    /// A rendering of these lines. If there are more than `height`, blank ones go, last first.
    pub fn new(title: impl Into<String>, mut lines: Lines, height: usize) -> Self {
        let whole = lines.len() <= height;
        while let Some(blank) = lines
            .iter()
            .rposition(|line| line.spans.is_empty())
            .filter(|_| lines.len() > height)
        {
            lines.remove(blank);
        }
        Self {
            title: title.into(),
            lines,
            caption: String::new(),
            whole,
        }
    }

    pub fn width(&self) -> usize {
        self.lines.iter().map(Line::width).max().unwrap_or(0)
    }
}

impl<'a> DrawContext<'a> {
    /// The context of a picture that stands apart from the steps, so that no cell is marked.
    pub fn unmarked(styles: FormulaStyle<'a>, area: Area<'a>) -> Self {
        Self {
            styles,
            mark: &|_| Mark::Plain,
            hotspots: area.hotspots,
        }
    }

    pub fn style(self, accent: Accent) -> Style {
        let theme = self.styles.theme;
        match accent {
            Accent::Plain => Style::new(),
            Accent::Faint => theme.faint(),
            Accent::Point => theme.strong(),
            Accent::Fresh => theme.accent().reversed(),
            // An underline makes + hard to tell from -, so it is used only when colour is off.
            Accent::Leak if theme.colour => theme.alarm(),
            Accent::Leak => theme.alarm().underlined(),
        }
    }

    /// Draws a titled box, `width` columns across, around these lines.
    pub fn boxed(self, title: Line<'static>, lines: Lines, width: usize, style: Style) -> Lines {
        let theme = self.styles.theme;
        let edge = |unicode: &str, ascii: &str, times: usize| {
            Line::from(Span::styled(
                theme.glyph(unicode, ascii).repeat(times),
                style,
            ))
        };
        let rest = width.saturating_sub(title.width() + 4);
        let top = abreast([
            edge("╭ ", "+ ", 1),
            title,
            gap(1).into(),
            edge("─", "-", rest),
            edge("╮", "+", 1),
        ]);
        let side = |line: Line<'static>| {
            abreast([
                edge("│ ", "| ", 1),
                padded(line, width.saturating_sub(3)),
                edge("│", "|", 1),
            ])
        };
        let bottom = abreast([
            edge("╰", "+", 1),
            edge("─", "-", width.saturating_sub(2)),
            edge("╯", "+", 1),
        ]);
        [top]
            .into_iter()
            .chain(lines.into_iter().map(side))
            .chain([bottom])
            .collect()
    }
}
