//! "It could have been this one": the real user beside a witness.

use itertools::Itertools;
use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::Line;

use crate::explorer::theme::Theme;
use crate::explorer::widgets::frames::{Lines, height, inside, put, put_framed, split_foot};
use crate::explorer::widgets::window;
use crate::privacy::Witness;
use crate::protocol::roles::user::User;
use crate::story::{Comparison, Pairing, Walkthrough};

pub fn draw(
    frame: &mut Frame,
    area: Rect,
    witness: &Witness,
    first: usize,
    walk: &Walkthrough,
    theme: Theme,
) {
    let (user, names) = (walk.run.user(), &walk.labels.names);
    let verdict = theme.paragraph(
        &witness.verdict(names),
        area.width,
        if witness.identical {
            theme.strong()
        } else {
            theme.alarm()
        },
    );
    let [area, foot] = split_foot(area, height(&verdict));
    put(frame, foot, verdict);
    let (comparison, (width, height)) = (Comparison::new(user, witness, names), inside(area));
    let half = width.saturating_sub(4) / 2;
    let build = |index: usize| {
        let lines: Lines = match comparison.pairing(index) {
            Pairing::Heading(heading) => vec![Line::from(
                theme.span(&format!(" {heading}"), theme.accent()),
            )],
            Pairing::Sides(sides) => {
                let style = if sides.seen {
                    theme.strong()
                } else {
                    Style::new()
                };
                let parts = theme
                    .wrap(&sides.real, half, 3)
                    .into_iter()
                    .zip_longest(theme.wrap(&sides.other, half, 3))
                    .map(|pair| pair.or_default());
                let signs = [sides.sign()].into_iter().chain(std::iter::repeat(' '));
                let text = |((real, other), sign): ((String, String), char)| {
                    format!(" {} {sign} {other}", theme.pad(&real, half))
                };
                parts
                    .zip(signs)
                    .map(|part| Line::from(theme.span(&text(part), style)))
                    .collect()
            }
        };
        (lines.len(), lines)
    };
    let shown = window::fill(height, first..comparison.count(), build);
    let title =
        |user: &User| theme.fit(&names.set(user.demand().support()), half.saturating_sub(16));
    let block = theme.frame(&format!("The real W = {}", title(user)));
    let block = block.title(
        theme
            .remark(&format!("It could be {}", title(&witness.user)))
            .style(theme.strong()),
    );
    let block = block.title_bottom(theme.remark(&window::beyond(&shown, comparison.count())));
    put_framed(frame, area, block, shown.into_values().flatten().collect());
}
