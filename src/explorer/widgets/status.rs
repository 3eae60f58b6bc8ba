//! The top line: whose screen it is, the scheme, any weakness, and the step.

use ratatui::style::Style;
use ratatui::text::{Line, Span};

use crate::engine::wording::counted;
use crate::explorer::theme::Theme;
use crate::scenario::Session;
use crate::story::Eyes;

/// The badge that says whose view this is: the user's or a server's.
pub fn badge(eyes: Eyes, theme: Theme) -> Span<'static> {
    match eyes {
        Eyes::User => Span::styled(" USER ", theme.badge()),
        Eyes::Server(server) => Span::styled(
            format!(" SERVER {}'S EYES ", server + 1),
            theme.accent().reversed(),
        ),
    }
}

pub fn line(
    session: &Session,
    (eyes, names_scheme): (Eyes, bool),
    place: &str,
    theme: Theme,
    width: u16,
) -> Line<'static> {
    let setting = session.walk.setting();
    let badge = badge(eyes, theme);
    let about = match eyes {
        Eyes::User if !names_scheme => session.scenario.title.clone().unwrap_or_default(),
        // A title may reveal the demand, so a server's view has none.
        Eyes::Server(_) => setting.about().name.to_string(),
        Eyes::User => {
            let title = session
                .scenario
                .title
                .as_ref()
                .map(|title| format!("{}: ", theme.fit(title, usize::from(width) / 4)));
            let auto = if session.scenario.is_auto() {
                " (auto)"
            } else {
                ""
            };
            let real = session
                .connection()
                .map(|it| format!(", {}", counted(it.group.places().len(), "real server")));
            format!(
                "{}{}{auto}{}",
                title.unwrap_or_default(),
                setting.about().name,
                real.unwrap_or_default()
            )
        }
    };
    let room = usize::from(width).saturating_sub(badge.width() + place.len() + 3);
    let weakness = setting
        .weakness()
        .map(|weakness| match format!(" WEAKENED: {weakness} ") {
            whole if whole.len() <= room => whole,
            _ => " WEAKENED ".into(),
        });
    let weakness = weakness.or(setting.sends_echelon_form().then(|| " NOT PRIVATE ".into()));
    let weakness = Span::styled(weakness.unwrap_or_default(), theme.alarm().reversed());
    let about = format!(
        " {}",
        theme.pad(&about, room.saturating_sub(weakness.width()))
    );
    Line::from(vec![
        badge,
        Span::raw(about),
        weakness,
        Span::styled(format!(" {place} "), Style::new()),
    ])
}
