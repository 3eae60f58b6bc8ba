//! The lines below a page's heading, and whether they fit.

use std::cell::RefCell;

use itertools::Itertools;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::Line;

use crate::engine::wording::counted;
use crate::explorer::message::Message;
use crate::explorer::mouse::Hotspots;
use crate::explorer::screens::steps::OpenQuestion;
use crate::explorer::theme::Theme;
use crate::explorer::widgets::frames::{Area, Lines};
use crate::lesson::Page;
use crate::story::notation::formula::NO_BREAK;
use crate::text::charset::{Charset, quoted};

/// A screen of 80×24, less its status line and its line of keys.
const PROJECTOR: Rect = Rect::new(0, 0, 80, 22);

pub struct PageBody {
    text: Lines,
    /// The open question, or the verdict on it.
    question: Lines,
}

/// The lines that a page's body may take: two thirds of the area, less the heading.
fn room(area: Area) -> usize {
    usize::from(area.height * 2 / 3).saturating_sub(1)
}

impl PageBody {
    pub fn new(
        page: &Page,
        asking: Option<&OpenQuestion>,
        verdict: &[Message],
        area: Area,
    ) -> Self {
        let (theme, width) = (area.theme, area.width);
        let mut question = asking.map_or_else(Lines::new, |asking| asking.lines(area));
        if let Some(first) = verdict.first() {
            let text = verdict.iter().map(|it| &it.text).join(" ");
            question.extend(theme.prose(&text, width, theme.tone(first.tone)));
        }
        // A formula stays on one line.
        let text = ["=", "+", "-"]
            .iter()
            .fold(page.text.clone(), |text, sign| {
                text.replace(&format!(" {sign} "), &format!("{NO_BREAK}{sign}{NO_BREAK}"))
            });
        Self {
            text: theme.prose(&text, width, Style::new()),
            question,
        }
    }

    fn excess(&self, area: Area) -> usize {
        (self.text.len() + self.question.len()).saturating_sub(room(area))
    }

    /// The lines that fit. The text is cut first, and then ends in an ellipsis.
    pub fn cut(mut self, area: Area) -> Lines {
        let excess = self.excess(area);
        self.text.truncate(self.text.len().saturating_sub(excess));
        if let Some(last) = self.text.last_mut().filter(|_| excess > 0) {
            let width = usize::from(area.width).saturating_sub(1);
            *last = Line::raw(area.theme.fit(&format!("{last} …"), width));
        }
        let lines = self.text.into_iter().chain(self.question);
        lines.take(room(area)).collect()
    }
}

/// What a page loses on a screen of 80×24, at any point of answering it, or `None` if it fits.
pub fn loss_on_projector(page: &Page) -> Option<String> {
    let (hotspots, buffer) = (Hotspots::default(), RefCell::default());
    let area = Area {
        rect: PROJECTOR,
        theme: Theme {
            charset: Charset::Unicode,
            colour: false,
        },
        hotspots: &hotspots,
        buffer: &buffer,
    };
    let asking = page.quiz.clone().map(OpenQuestion::after_a_miss);
    let solution = asking.as_ref().map(OpenQuestion::solution);
    let bodies = [
        PageBody::new(page, asking.as_ref(), &[], area),
        PageBody::new(page, None, &solution.unwrap_or_default(), area),
    ];
    let excess = bodies.iter().map(|body| body.excess(area)).max()?;
    if excess > 0 {
        return Some(format!("is {} too long", counted(excess, "line")));
    }
    let cut = asking?.first_cut_offer(area)?;
    Some(format!("has an option that is too wide, {}", quoted(&cut)))
}
