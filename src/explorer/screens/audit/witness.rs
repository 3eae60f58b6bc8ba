//! The real user beside a witness: a user with another W who could have sent the same query.

use itertools::Itertools;
use ratatui::style::Style;
use ratatui::text::Line;

use crate::engine::audit::witness::Witness;
use crate::engine::protocol::problem::database::Names;
use crate::engine::runs::user::User;
use crate::explorer::theme::Theme;
use crate::explorer::widgets::formulas::{FormulaStyle, abreast, gap, padded};
use crate::explorer::widgets::frames::{Area, Lines, height};
use crate::explorer::widgets::window;
use crate::story::{Comparison, Pairing};

/// The style of a sentence on what the observers learn, which is an alarm unless all is well.
pub fn verdict_style(is_well: bool, theme: Theme) -> Style {
    if is_well {
        theme.strong()
    } else {
        theme.alarm()
    }
}

pub fn draw(
    area: Area,
    witness: &Witness,
    first: usize,
    user: &User,
    names: &Names,
    styles: FormulaStyle,
) {
    let theme = styles.theme;
    let style = verdict_style(witness.identical, theme);
    let verdict = theme.paragraph(&witness.verdict(names), area.width, style);
    let [area, foot] = area.split_foot(height(&verdict));
    foot.put(verdict);
    let (comparison, (width, height)) = (Comparison::new(user, witness, names), area.inside());
    let half = (width.saturating_sub(4) / 2).min(56);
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
                let [real, other] = [&sides.real, &sides.other]
                    .map(|side| styles.wrap(&styles.line(side, style), half, 3));
                let sign = theme.span(
                    &format!(" {} ", sides.sign()),
                    if sides.real == sides.other {
                        theme.series(2)
                    } else {
                        theme.alarm()
                    },
                );
                let signs = [sign].into_iter().chain(std::iter::repeat(gap(3)));
                let parts = real
                    .into_iter()
                    .zip_longest(other)
                    .map(|pair| pair.or_default());
                parts
                    .zip(signs)
                    .map(|((real, other), sign)| {
                        abreast([gap(1).into(), padded(real, half), sign.into(), other])
                    })
                    .collect()
            }
        };
        (lines.len(), lines)
    };
    let shown = window::fill(height, first..comparison.count(), build);
    let title =
        |user: &User| theme.fit(&names.set(user.demand().support()), half.saturating_sub(16));
    let block = theme.frame(&format!("The real W = {}", title(user)));
    let other = theme.remark(&format!("It could be {}", title(&witness.user)));
    let block = block.title(other.style(theme.strong()));
    let block = block.title_bottom(theme.remark(&window::beyond(&shown, comparison.count())));
    area.put_framed(block, shown.into_values().flatten().collect());
}
