//! The audit screen: the switches, the bars, a picture of what gives W away, and what it all means.

use ratatui::layout::Constraint;
use ratatui::style::Style;

use super::members::{self, MemberView};
use super::state::AuditScreen;
use super::{bars, switches, witness};
use crate::engine::audit::Audit;
use crate::engine::protocol::problem::database::Names;
use crate::engine::runs::user::User;
use crate::explorer::theme::Theme;
use crate::explorer::widgets::formulas::FormulaStyle;
use crate::explorer::widgets::frames::{Area, Lines, height};
use crate::explorer::widgets::pictures::{DrawContext, natural_height, place_pictures};
use crate::story::pictures::Picture;
use crate::story::{Eyes, Walkthrough};

/// The least height of the bars: a frame, the headings and four candidates.
const LEAST_BARS: u16 = 7;
/// The least height of the panes of messages and sets: a frame and six rows.
const LEAST_PANES: u16 = 8;
/// The least height of a picture: a frame, the headings and a row of each band.
const LEAST_PICTURE: u16 = 5;
/// The line that stands in for a server's guess at a small V, while that switch is off.
const SMALL_POINTER: &str =
    "This takes V as a random draw. For a typed V, tick \"expect a small V\".";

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
    /// Whether a lesson's page is below, whose words replace the claim and the caveats by message.
    pub is_in_lesson: bool,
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
            is_in_lesson: false,
        }
    }

    /// The real W, if the viewer knows it.
    fn real(&self) -> Option<&[usize]> {
        self.user.map(|user| user.demand().support())
    }
}

/// The lines that must show, and the paragraphs that may, the most important first.
fn paragraphs(
    screen: &AuditScreen,
    audit_context: &AuditContext,
    width: u16,
    theme: Theme,
) -> (Lines, Vec<Lines>) {
    let (audit, names) = (&screen.audit, audit_context.names);
    let could_guess = audit_context.has_switches
        && audit.is_level()
        && audit.observation.setting().rests_on_coefficients();
    let guess = audit.guess(names, audit_context.real());
    let guess = guess.or_else(|| could_guess.then(|| SMALL_POINTER.into()));
    let caveats = audit_context.caveats.iter().cloned();
    // A real server's caveats are what it found in other queries, so they come first.
    let mut remarks: Vec<String> = match audit_context.has_switches {
        true => guess.into_iter().chain(caveats).collect(),
        false => caveats.chain(guess).collect(),
    };
    let place = if audit.is_level() { remarks.len() } else { 0 };
    remarks.insert(place, audit.reason(screen.chosen, names));
    let plain = |text: &String| theme.paragraph(text, width, Style::new());
    let style = witness::verdict_style(audit.finds_no_leak(), theme);
    let mut essential = theme.paragraph(&audit.conclusion(&audit_context.claim), width, style);
    essential.extend(audit.sample_notice().iter().flat_map(plain));
    essential.extend(plain(&remarks[0]));
    let is_apt = audit.is_level() || screen.culprit().is_some();
    let meaning = is_apt.then(|| switches::meaning(screen.subject()));
    let meaning = meaning.map(|text| theme.paragraph(text, width, theme.faint()));
    let optional = meaning.into_iter().chain(remarks[1..].iter().map(plain));
    (essential, optional.collect())
}

/// Draws the messages' chances beside the sets', below the switches `top`. If room is short, the
/// switches give way first, and then the words.
fn draw_by_message(
    area: Area,
    mut top: Lines,
    view: &MemberView,
    audit: &Audit,
    audit_context: &AuditContext,
) {
    let theme = area.theme;
    let names = audit_context.names;
    let least_panes = view.full_height.min(LEAST_PANES);
    let mut words = Lines::new();
    let finding = view.chances.finding(audit, names);
    // The conclusion is on the query alone, and would not fit bars that count a known member.
    let conclusion = view
        .chances
        .known
        .is_none()
        .then(|| audit.conclusion(&audit_context.claim));
    let is_outside = |member: &usize| {
        audit_context
            .real()
            .is_some_and(|real| !real.contains(member))
    };
    let supposition = view.chances.known.filter(is_outside).map(|member| {
        format!(
            "That is only supposed: {} is not in the real W.",
            names.message(member)
        )
    });
    let claims = conclusion.iter().chain(&audit_context.caveats);
    let remarks = supposition
        .iter()
        .chain(claims.filter(|_| !audit_context.is_in_lesson));
    let remarks = remarks.map(|remark| (remark, Style::new()));
    if height(&top) + least_panes + 2 > area.height {
        top.clear();
    }
    for (text, style) in [(&finding, theme.strong())].into_iter().chain(remarks) {
        let paragraph = theme.paragraph(text, area.width, style);
        if height(&top) + least_panes + height(&words) + height(&paragraph) <= area.height {
            words.extend(paragraph);
        }
    }
    let room = area.height.saturating_sub(height(&top) + height(&words));
    let [switches, panes, foot] = area.bands([
        Constraint::Length(height(&top)),
        Constraint::Length(view.full_height.min(room)),
        Constraint::Fill(1),
    ]);
    switches.put(top);
    members::draw(panes, view, audit, names, audit_context.real());
    foot.put(words);
}

pub fn draw(area: Area, screen: &AuditScreen, audit_context: &AuditContext) {
    let (theme, hotspots) = (area.theme, area.hotspots);
    let (names, real) = (audit_context.names, audit_context.real());
    let styles = FormulaStyle::new(theme, screen.audit.observation.setting(), None);
    if let (Some((shown, first)), Some(user)) = (&screen.witness, audit_context.user) {
        return witness::draw(area, shown, *first, user, names, styles);
    }
    let context = DrawContext::unmarked(styles, area);
    let top = match audit_context.has_switches {
        true => switches::lines(screen, theme, area.width, hotspots),
        false => Lines::new(),
    };
    if let Some(view) = &screen.members {
        return draw_by_message(area, top, view, &screen.audit, audit_context);
    }
    let (mut words, optional) = paragraphs(screen, audit_context, area.width, theme);
    let listed = u16::try_from(screen.audit.candidates.len() + 3).unwrap_or(u16::MAX);
    let mut pictures: Vec<Picture> = screen.pictures.iter().cloned().map(Picture::Grid).collect();
    let natural = |picture: &Picture| natural_height(context, picture, area.width);
    let mut free = area
        .height
        .saturating_sub(height(&top) + listed.min(LEAST_BARS) + height(&words));
    let mut shown = pictures.first().map_or(0, natural).min(free);
    shown *= u16::from(shown >= LEAST_PICTURE);
    free -= shown;
    // Half a paragraph is worse than none.
    for paragraph in &optional {
        if let Some(left) = free.checked_sub(height(paragraph)) {
            free = left;
            words.extend_from_slice(paragraph);
        }
    }
    let more = (listed - listed.min(LEAST_BARS)).min(free);
    // A list that scrolls anyway gives up two lines before a sentence is cut.
    let kept = if listed > LEAST_BARS {
        height(&words).min(area.height.saturating_sub(height(&top) + LEAST_BARS - 2))
    } else {
        0
    };
    let room = area.height.saturating_sub(height(&top) + kept.max(2));
    let bars = (listed.min(LEAST_BARS) + more).min(room);
    if shown > 0 {
        shown += (free - more).min(pictures.iter().skip(1).map(natural).sum::<u16>() + 2);
    }
    let [first, second, third, foot] = area.bands([
        Constraint::Length(height(&top)),
        Constraint::Length(bars),
        Constraint::Length(shown),
        Constraint::Fill(1),
    ]);
    first.put(top);
    bars::draw(second, screen, names, real, context);
    place_pictures(third, context, &mut pictures);
    foot.put(words);
}
