//! The three verdicts: a card for each, and a pane for its evidence.

use std::cell::Cell;

use ratatui::style::Style;
use ratatui::text::Line;
use ratatui::widgets::Block;

use super::{leaks, rate, recipes};
use crate::design::words::{self, VerdictText};
use crate::engine::judge::judgement::Secrecy;
use crate::explorer::action::Direction;
use crate::explorer::screens::workbench::editor::DesignEditor;
use crate::explorer::screens::workbench::paint::{grade_style, graded};
use crate::explorer::theme::Theme;
use crate::explorer::widgets::frames::{Area, Lines};

/// One of the three questions that a design must answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum VerdictKind {
    Decoding,
    Leak,
    Rate,
}

impl VerdictKind {
    pub const ALL: [Self; 3] = [Self::Decoding, Self::Leak, Self::Rate];

    pub fn next(self, direction: Direction) -> Self {
        Self::ALL[direction.around(self as usize, Self::ALL.len())]
    }

    /// The first verdict that fails. If none does, the leak verdict, which explains the privacy.
    pub fn most_pressing(editor: &DesignEditor) -> Self {
        let judgement = &editor.judgement;
        let below_bound = |(bound, _): &(_, usize)| judgement.rate.as_ref() < Some(bound);
        match judgement.secrecy {
            _ if !judgement.decodes() => Self::Decoding,
            Secrecy::Private if judgement.bound.as_ref().is_some_and(below_bound) => Self::Rate,
            _ => Self::Leak,
        }
    }

    pub fn question(self) -> &'static str {
        match self {
            Self::Decoding => "Does it decode?",
            Self::Leak => "What does a server learn?",
            Self::Rate => "What does it cost?",
        }
    }

    fn ruling(self, editor: &DesignEditor) -> VerdictText {
        match self {
            Self::Decoding => words::decodes(editor.design(), &editor.judgement),
            Self::Leak => words::leaks(&editor.judgement),
            Self::Rate => words::rate(&editor.judgement),
        }
    }

    pub fn evidence(self, editor: &DesignEditor, width: u16, theme: Theme) -> Lines {
        match self {
            Self::Decoding => recipes::lines(editor, width, theme),
            Self::Leak => leaks::lines(editor, width, theme),
            Self::Rate => rate::lines(editor, width, theme),
        }
    }

    /// A frame in the verdict's colour, with the verdict as its title.
    fn block(self, ruling: &VerdictText, chosen: bool, theme: Theme) -> Block<'static> {
        let title = graded(ruling.grade, &ruling.headline, theme);
        let (border, style) = match chosen {
            true => (
                grade_style(ruling.grade, theme).not_bold(),
                Style::new().reversed(),
            ),
            false => (theme.faint(), Style::new().not_dim()),
        };
        theme
            .border()
            .border_style(border)
            .title(title.patch_style(style))
    }

    pub fn draw_card(self, area: Area, editor: &DesignEditor, chosen: bool) {
        let theme = area.theme;
        let ruling = self.ruling(editor);
        let detail = Line::raw(theme.fit(&ruling.detail, area.inside().0)).centered();
        let block = self.block(&ruling, chosen, theme);
        area.put_framed(block, vec![detail]);
    }

    /// The frame for evidence that has no card above it.
    pub fn headed_block(
        self,
        editor: &DesignEditor,
        chosen: bool,
        width: u16,
        theme: Theme,
    ) -> Block<'static> {
        let ruling = self.ruling(editor);
        let room = usize::from(width).saturating_sub(ruling.headline.len() + 10);
        let detail = theme.remark(&theme.fit(&ruling.detail, room));
        self.block(&ruling, chosen, theme)
            .title(detail.style(Style::new().not_dim()))
    }
}

/// Draws evidence from line `scroll` on, moving that back if needed to keep the pane full. `scroll`
/// is `None` if the scrolling keys belong to another pane.
pub fn draw_evidence(area: Area, block: Block, mut lines: Lines, scroll: Option<&Cell<usize>>) {
    let theme = area.theme;
    let last = lines.len().saturating_sub(area.inside().1);
    let first = scroll.map_or(0, Cell::get).min(last);
    scroll.inspect(|scroll| scroll.set(first));
    let more = match (first, last - first) {
        (0, 0) => String::new(),
        (_, below) if scroll.is_none() => format!("↓{below} Tab"),
        (_, 0) => format!("↑{first} K"),
        (_, below) => format!("↓{below} J"),
    };
    let block = block.title_bottom(theme.remark(&more));
    area.put_framed(block, lines.split_off(first));
}
