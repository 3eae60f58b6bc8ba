//! The workbench: how its panes share the room.

use itertools::izip;
use ratatui::layout::Constraint;
use ratatui::text::{Line, Span};

use super::panes::verdict::{VerdictKind, draw_evidence};
use super::panes::{goal, tables};
use super::state::{BenchMode, WorkbenchScreen};
use crate::design::words;
use crate::engine::judge::judgement::Secrecy;
use crate::explorer::action::{Action, BenchAction};
use crate::explorer::keymap::Context;
use crate::explorer::screens::steps;
use crate::explorer::theme::Theme;
use crate::explorer::widgets::frames::{Area, Lines, height};
use crate::explorer::widgets::status::badge;
use crate::story::Eyes;

/// From this size on, all three verdicts show their evidence at once.
const ROOMY: (u16, u16) = (100, 32);
const CARD_HEIGHT: u16 = 3;

/// The workbench's status line. While a design is stepped through, it shows the privacy verdict.
pub fn status(screen: &WorkbenchScreen, theme: Theme, width: u16) -> Line<'static> {
    let (editor, title) = (&screen.editor, &screen.editor.file().title);
    let selected = theme.badge();
    let (badge, about, verdict, place) = match screen.design_run() {
        None => {
            let badge = if editor.puzzle().is_some() {
                " PUZZLE "
            } else {
                " WORKBENCH "
            };
            let unsaved = if editor.is_unsaved() { "*" } else { "" };
            let setup = words::setup(editor.design().setup(), width >= ROOMY.0);
            (
                Span::styled(badge, selected),
                format!("{title}{unsaved}"),
                Span::raw(""),
                setup,
            )
        }
        Some(design_run) => {
            let alarm = |text: &'static str| Span::styled(text, theme.alarm().reversed());
            let verdict = match editor.judgement.secrecy {
                Secrecy::Private => Span::styled(
                    format!(" private {} ", words::proviso(&editor.judgement)),
                    theme.success(),
                ),
                Secrecy::Leaks | Secrecy::NothingToHide => alarm(" NOT PRIVATE "),
                Secrecy::Undecided => alarm(" UNDECIDED: MAY LEAK "),
            };
            let eyes = design_run.steps.viewpoint.eyes;
            let about = match eyes {
                Eyes::User => words::table(editor.design(), editor.cursor().table),
                Eyes::Server(_) => String::new(),
            };
            (
                badge(eyes, theme),
                about,
                verdict,
                design_run.steps.place(&design_run.walk.timeline),
            )
        }
    };
    let room = usize::from(width).saturating_sub(badge.width() + verdict.width() + place.len() + 4);
    let about = Span::raw(format!(" {}", theme.pad(&about, room)));
    Line::from(vec![
        badge,
        about,
        verdict,
        Span::raw(format!("  {place} ")),
    ])
}

pub fn draw(area: Area, screen: &WorkbenchScreen) {
    let (theme, hotspots) = (area.theme, area.hotspots);
    if let Some(design_run) = screen.design_run() {
        let (steps, story) = (&design_run.steps, design_run.story());
        return steps::draw(area, steps, &*story, None);
    }
    let (editor, chosen) = (&screen.editor, screen.verdict_kind());
    let roomy = area.width >= ROOMY.0 && area.height >= ROOMY.1;
    let mut rest = draw_brief(area, screen, roomy);
    if !roomy {
        let [cards, below] = rest.split_top(CARD_HEIGHT);
        let cards = cards.side_by_side([Constraint::Fill(1); 3]);
        for (kind, card) in VerdictKind::ALL.into_iter().zip(cards) {
            kind.draw_card(card, editor, kind == chosen);
            hotspots.click(*card, Context::Workbench, Action::Pick(kind as usize));
        }
        rest = below;
    }
    let natural = u16::try_from(tables::natural_width(&editor.file().design)).unwrap_or(u16::MAX);
    let left = natural.clamp(area.width * 2 / 5, area.width / 2);
    let [left, right] = rest.split_left(left);
    let typing = match &screen.mode {
        BenchMode::Typing(entry) => Some(entry),
        _ => None,
    };
    tables::draw(left, editor, typing);
    if roomy {
        return draw_all_evidence(right, screen);
    }
    offer_wheel(right, chosen);
    let lines = chosen.evidence(editor, right.width.saturating_sub(2), theme);
    let block = theme.frame(chosen.question()).title(theme.remark("Tab"));
    draw_evidence(right, block, lines, Some(&screen.scroll));
}

fn offer_wheel(area: Area, verdict_kind: VerdictKind) {
    let scroll = |way| Action::Bench(BenchAction::ScrollEvidence(verdict_kind as usize, way));
    area.hotspots.wheel(*area, Context::Workbench, scroll);
}

/// Draws a puzzle's goal or a design's caveat at the top, and returns the area left below.
fn draw_brief<'a>(area: Area<'a>, screen: &WorkbenchScreen, roomy: bool) -> Area<'a> {
    let theme = area.theme;
    let (editor, most) = (&screen.editor, area.height * 2 / 5);
    let Some(puzzle) = editor.puzzle() else {
        let caveat = editor.draft.task.caveat.iter();
        let lines: Lines = caveat
            .flat_map(|text| theme.paragraph(text, area.width, theme.faint()))
            .collect();
        let [strip, rest] = area.split_top(height(&lines).min(most));
        strip.put(lines);
        return rest;
    };
    let width = area.width.saturating_sub(2);
    let (block, mut lines) = goal::of_puzzle(editor, puzzle, editor.hints, roomy, width, theme);
    let [strip, rest] = area.split_top(height(&lines).saturating_add(2).min(most));
    // Where not all fits, the newest hint matters most.
    if editor.hints > 0 && !editor.passes() {
        lines.drain(..lines.len().saturating_sub(strip.inside().1));
    }
    strip.put_framed(block, lines);
    rest
}

/// Draws the evidence for all three verdicts. Each pane gets the height that it needs, the
/// shortest first, up to an equal share of what is left.
fn draw_all_evidence(area: Area, screen: &WorkbenchScreen) {
    let (theme, hotspots) = (area.theme, area.hotspots);
    let (editor, chosen) = (&screen.editor, screen.verdict_kind());
    let evidence =
        VerdictKind::ALL.map(|verdict_kind| verdict_kind.evidence(editor, area.width - 2, theme));
    let mut heights = evidence
        .each_ref()
        .map(|lines| height(lines).saturating_add(2));
    let (mut order, mut room) = ([0, 1, 2], area.height);
    order.sort_by_key(|&pane| heights[pane]);
    for (done, pane) in (0..).zip(order) {
        heights[pane] = heights[pane].min(room / (3 - done));
        room -= heights[pane];
    }
    heights
        .iter_mut()
        .zip(0..)
        .for_each(|(rows, pane)| *rows += (room + pane) / 3);
    let areas = area.bands(heights.map(Constraint::Length));
    for (kind, lines, area) in izip!(VerdictKind::ALL, evidence, areas) {
        hotspots.click(*area, Context::Workbench, Action::Pick(kind as usize));
        offer_wheel(area, kind);
        let block = kind.headed_block(editor, kind == chosen, area.width, theme);
        let scroll = (kind == chosen).then_some(&screen.scroll);
        draw_evidence(area, block, lines, scroll);
    }
}
