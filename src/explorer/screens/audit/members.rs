//! The audit by message: each message's chance of being in W, beside each set's.

use std::fmt::Display;

use ratatui::style::Style;
use ratatui::text::{Line, Span};

use crate::engine::algebra::Fraction;
use crate::engine::audit::Audit;
use crate::engine::audit::members::{Expectation, MemberChances};
use crate::engine::protocol::problem::database::Names;
use crate::engine::wording::count;
use crate::explorer::action::Action;
use crate::explorer::keymap::Context;
use crate::explorer::theme::{Mark, Theme};
use crate::explorer::widgets::frames::{Area, Lines};
use crate::explorer::widgets::window;
use crate::text::bar::Bar;

const REMARK_WIDTH: usize = 10;
const LONGEST_BAR: usize = 40;

pub struct MemberView {
    /// The chosen message.
    pub chosen: usize,
    pub chances: MemberChances,
    /// The indices of the audit's candidates, the likeliest first.
    likeliest: Vec<usize>,
    /// The height that shows every message and every set, with the frames.
    pub full_height: u16,
}

impl MemberView {
    /// The view of an audit, or `None` if its candidates were only sampled.
    pub fn new(audit: &Audit, chosen: usize, known: Option<usize>) -> Option<Self> {
        let chances = audit.member_chances(Expectation::Small, known)?;
        let sets = chances.sets.len() + audit.unlisted_label().iter().len();
        let rows = chances.members.len().max(sets);
        Some(Self {
            full_height: u16::try_from(rows + 2).unwrap_or(u16::MAX),
            chosen: chosen.min(chances.members.len() - 1),
            likeliest: chances.likeliest_sets(),
            chances,
        })
    }
}

/// The columns of one pane's rows, each of which has a label, a bar, a chance and a remark.
struct Columns {
    theme: Theme,
    label: usize,
    bar: usize,
    chance: usize,
    colour: Style,
}

impl Columns {
    fn new(area: Area, rows: &[(String, &Fraction)], colour: Style) -> Self {
        let theme = area.theme;
        let (width, _) = area.inside();
        let label = theme
            .widest(rows.iter().map(|(label, _)| label))
            .min(width / 3);
        let chance = theme.widest(rows.iter().map(|(_, chance)| chance.brief()));
        Self {
            theme,
            label,
            bar: width
                .saturating_sub(label + chance + REMARK_WIDTH + 4)
                .min(LONGEST_BAR),
            chance,
            colour,
        }
    }

    fn line(&self, mark: Mark, label: &impl Display, chance: &Fraction) -> Line<'static> {
        let theme = self.theme;
        let label = format!("{}{}", mark.sign(), theme.pad(label, self.label));
        let [full, rest] = theme.bar(
            Bar::of(chance.to_f64(), self.bar),
            self.colour,
            theme.faint(),
        );
        Line::from(vec![
            Span::styled(label, theme.mark(mark)),
            Span::raw(" "),
            full,
            rest,
            Span::raw(format!(" {} ", theme.pad(&chance.brief(), self.chance))),
        ])
    }
}

fn draw_messages(area: Area, view: &MemberView, names: &Names, condition: &str) {
    let theme = area.theme;
    let (_, height) = area.inside();
    let members = &view.chances.members;
    let order = window::steady(&[view.chosen], members.len(), height);
    let shown = window::fill(height, [view.chosen].into_iter().chain(order), |message| {
        (1, (names.message(message), &members[message]))
    });
    let columns = Columns::new(
        area,
        &Vec::from_iter(shown.values().cloned()),
        theme.series(0),
    );
    let line = |(&message, (name, chance)): (&usize, &(String, &Fraction))| {
        let mut line = columns.line(Mark::selected_if(message == view.chosen), name, chance);
        if view.chances.known == Some(message) {
            line.push_span(Span::styled("known", theme.strong()));
        }
        area.hotspots
            .line(line, Context::Members, Action::Consider(message))
    };
    let block = theme
        .frame(&format!("Each message: is it in W?{condition}"))
        .title_bottom(theme.remark(&window::beyond(&shown, members.len())));
    area.put_framed(block, shown.iter().map(line).collect());
}

fn draw_sets(area: Area, view: &MemberView, audit: &Audit, names: &Names, real: Option<&[usize]>) {
    let theme = area.theme;
    let (width, height) = area.inside();
    let unlisted = audit.unlisted_label();
    let room = height.saturating_sub(unlisted.iter().len());
    let mut places = view.likeliest[..room.min(view.likeliest.len())].to_vec();
    places.sort_unstable();
    // Cut short, a table's long names would make the sets look alike.
    let numbers = Names::default();
    let is_long = theme.width(&names.set(&audit.candidates[0].support)) > width / 3;
    let names = if is_long { &numbers } else { names };
    let row = |&place: &usize| {
        let label = names.set(&audit.candidates[place].support).to_string();
        (label, &view.chances.sets[place])
    };
    let none = Fraction::new(0, 1);
    let unlisted = unlisted.map(|label| (label, &none));
    let rows = Vec::from_iter(places.iter().map(row).chain(unlisted));
    let columns = Columns::new(area, &rows, theme.series(1));
    let line = |(index, (label, chance)): (usize, &(String, &Fraction))| {
        let mut line = columns.line(Mark::Plain, label, chance);
        let place = places.get(index);
        if place.is_some_and(|&place| real == Some(&audit.candidates[place].support)) {
            line.push_span(Span::styled("the real W", theme.secret()));
        } else if place.is_none_or(|place| view.chances.remaining.binary_search(place).is_err()) {
            line.push_span(Span::styled("ruled out", theme.faint()));
        }
        line
    };
    let lines: Lines = rows.iter().enumerate().map(line).collect();
    let remark = match audit.candidates.len() - places.len() {
        0 => String::new(),
        more => format!("{} more, none likelier", count(more)),
    };
    let block = theme.frame("Each set: is it W?");
    area.put_framed(block.title_bottom(theme.remark(&remark)), lines);
}

/// Draws the two panes side by side. `real` is the real W, if the viewer knows it.
pub fn draw(area: Area, view: &MemberView, audit: &Audit, names: &Names, real: Option<&[usize]>) {
    let [left, right] = area.split_right(area.width / 2);
    let condition = match audit.if_small {
        Some(_) => " (small V)",
        None => "",
    };
    draw_messages(left, view, names, condition);
    draw_sets(right, view, audit, names, real);
}
