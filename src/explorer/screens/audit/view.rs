//! The audit screen: the switches, the bars, a picture of what gives W away, and what it all means.

use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::style::Style;

use super::state::AuditScreen;
use super::{bars, switches, witness};
use crate::engine::protocol::problem::database::Names;
use crate::engine::protocol::roles::user::User;
use crate::explorer::mouse::Hotspots;
use crate::explorer::theme::{Mark, Theme};
use crate::explorer::widgets::formulas::FormulaStyle;
use crate::explorer::widgets::frames::{Lines, height, put};
use crate::explorer::widgets::pictures::{DrawContext, natural_height, place_pictures};
use crate::story::pictures::Picture;
use crate::story::{Eyes, Walkthrough};

/// The least height of the bars: a frame, the headings and four candidates.
const LEAST_BARS: u16 = 7;
/// The least height of a picture: a frame, the headings and a row of each band.
const LEAST_PICTURE: u16 = 5;

/// What the audit screen needs besides the audit. A server's view gets none of the user's secrets.
pub struct AuditContext<'a> {
    pub names: &'a Names,
    pub user: Option<&'a User>,
    /// The privacy claim that holds if the observers learn nothing.
    pub claim: String,
    /// Warnings about what weakens the run's privacy, with their remedies.
    pub caveats: Vec<String>,
    /// Whether the switches show. A real server cannot change what it was sent, or who observes.
    pub has_switches: bool,
}

impl<'a> AuditContext<'a> {
    pub fn of(walk: &'a Walkthrough, eyes: Eyes) -> Self {
        let user = (eyes == Eyes::User).then(|| walk.run.user());
        let (provenance, setting) = (walk.provenance, walk.setting());
        let (claim, caveats) = match user {
            Some(_) => (provenance.claim(setting), provenance.caveats(setting)),
            None => (setting.scheme_claim(), Vec::new()),
        };
        Self {
            names: &walk.labels.names,
            user,
            claim,
            caveats,
            has_switches: true,
        }
    }
}

/// The paragraphs, the most important first, and how many of them must show.
fn paragraphs(
    screen: &AuditScreen,
    audit_context: &AuditContext,
    theme: Theme,
) -> (Vec<(String, Style)>, usize) {
    let (audit, names, plain) = (&screen.audit, audit_context.names, |text: String| {
        (text, Style::new())
    });
    let real = audit_context.user.map(|user| user.demand().support());
    let guess = audit.guess(names, real);
    let caveats = audit_context.caveats.iter().cloned();
    // A real server's caveats are what it found in other queries, so they come first.
    let guess: Vec<String> = match audit_context.has_switches {
        true => guess.into_iter().chain(caveats).collect(),
        false => caveats.chain(guess).collect(),
    };
    let reason = audit.reason(screen.chosen, names);
    let mut rest = guess;
    let place = if audit.is_level() { rest.len() } else { 0 };
    rest.insert(place, reason);
    let (first, second) = (rest.remove(0), rest);
    let mut all = vec![(
        audit.conclusion(&audit_context.claim),
        if audit.finds_no_leak() {
            theme.strong()
        } else {
            theme.alarm()
        },
    )];
    all.extend(audit.sample_notice().into_iter().chain([first]).map(plain));
    let essential = all.len();
    let is_apt = audit.is_level() || screen.culprit().is_some();
    all.extend(is_apt.then(|| (switches::meaning(screen.subject()).into(), theme.faint())));
    all.extend(second.into_iter().map(plain));
    (all, essential)
}

pub fn draw(
    frame: &mut Frame,
    area: Rect,
    screen: &AuditScreen,
    audit_context: &AuditContext,
    theme: Theme,
    hotspots: &Hotspots,
) {
    let styles = FormulaStyle::new(theme, screen.audit.observation.setting(), None);
    if let (Some((shown, first)), Some(user)) = (&screen.witness, audit_context.user) {
        return witness::draw(
            frame,
            area,
            shown,
            *first,
            user,
            audit_context.names,
            styles,
        );
    }
    let context = DrawContext {
        styles,
        mark: &|_| Mark::Plain,
        hotspots,
    };
    let top = match audit_context.has_switches {
        true => switches::lines(screen, theme, area.width, hotspots),
        false => Lines::new(),
    };
    let (paragraphs, essential) = paragraphs(screen, audit_context, theme);
    let paragraphs: Vec<Lines> = paragraphs
        .iter()
        .map(|(text, style)| theme.paragraph(text, area.width, *style))
        .collect();
    let listed = u16::try_from(screen.audit.candidates.len() + 3).unwrap_or(u16::MAX);
    let mut pictures: Vec<Picture> = screen.pictures.iter().cloned().map(Picture::Grid).collect();
    let natural = |picture: &Picture| natural_height(context, picture, area.width);
    let mut words: Lines = paragraphs[..essential].concat();
    let mut free = area
        .height
        .saturating_sub(height(&top) + listed.min(LEAST_BARS) + height(&words));
    let mut shown = pictures.first().map_or(0, natural).min(free);
    shown *= u16::from(shown >= LEAST_PICTURE);
    free -= shown;
    // Half a paragraph is worse than none.
    for paragraph in &paragraphs[essential..] {
        if let Some(left) = free.checked_sub(height(paragraph)) {
            free = left;
            words.extend_from_slice(paragraph);
        }
    }
    let more = (listed - listed.min(LEAST_BARS)).min(free);
    let bars = (listed.min(LEAST_BARS) + more).min(area.height.saturating_sub(height(&top) + 2));
    shown += if shown > 0 {
        (free - more).min(pictures.iter().skip(1).map(natural).sum::<u16>() + 2)
    } else {
        0
    };
    let [first, second, third, foot] = Layout::vertical([
        Constraint::Length(height(&top)),
        Constraint::Length(bars),
        Constraint::Length(shown),
        Constraint::Fill(1),
    ])
    .areas(area);
    put(frame, first, top);
    bars::draw(
        frame,
        second,
        screen,
        audit_context.names,
        audit_context.user.map(|user| user.demand().support()),
        context,
    );
    place_pictures(frame, third, context, &mut pictures);
    put(frame, foot, words);
}
