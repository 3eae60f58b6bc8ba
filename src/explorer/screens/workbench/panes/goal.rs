//! The strip above the tables that shows a puzzle's goal and hints.

use ratatui::style::Style;
use ratatui::text::Line;
use ratatui::widgets::Block;

use crate::design::puzzle::Puzzle;
use crate::design::words::{self, Grade};
use crate::engine::judge::goal::Condition;
use crate::explorer::screens::workbench::editor::DesignEditor;
use crate::explorer::screens::workbench::paint::graded;
use crate::explorer::theme::Theme;
use crate::explorer::widgets::frames::Lines;

/// The goal's conditions, each graded. Those that hold from the start show only if they are broken.
fn checklist(editor: &DesignEditor, puzzle: &Puzzle, theme: Theme) -> Line<'static> {
    let item = |condition: &Condition| {
        let holds = condition.holds(editor.design(), &editor.judgement);
        let is_given = matches!(condition, Condition::Problem(_) | Condition::Demands(_));
        let grade = if holds { Grade::Pass } else { Grade::Fail };
        (!holds || !is_given).then(|| graded(grade, &words::condition(condition), theme))
    };
    let label = theme.span(" needs:", theme.faint());
    let items = puzzle.goal.conditions.iter().filter_map(item);
    [label].into_iter().chain(items).collect()
}

/// The frame and text of a puzzle's goal. `asked` is how often a hint was asked for; the hints
/// repeat after the last. With `roomy`, all the hints given so far stay on screen.
pub fn of_puzzle(
    editor: &DesignEditor,
    puzzle: &Puzzle,
    asked: usize,
    roomy: bool,
    width: u16,
    theme: Theme,
) -> (Block<'static>, Lines) {
    let checklist = checklist(editor, puzzle, theme);
    if editor.passes() {
        let title = graded(Grade::Pass, "Solved", theme).patch_style(Style::new().reversed());
        let block = theme.border().border_style(theme.success().not_bold());
        let next = theme.remark("space steps through it, p has more puzzles");
        let moral = if puzzle.moral.is_empty() {
            &puzzle.task
        } else {
            &puzzle.moral
        };
        let block = block.title(title).title(next).title_bottom(checklist);
        return (block, theme.paragraph(moral, width, Style::new()));
    }
    let count = puzzle.hints.len();
    let shown = match asked.min(count) {
        0 => 0..0,
        so_far if roomy => 0..so_far,
        _ => (asked - 1) % count..(asked - 1) % count + 1,
    };
    let mut lines = theme.paragraph(&puzzle.task, width, Style::new());
    for hint in shown {
        let text = format!("Hint {} of {count}. {}", hint + 1, puzzle.hints[hint]);
        lines.extend(theme.paragraph(&text, width, theme.accent().not_bold()));
    }
    (theme.frame("Goal").title_bottom(checklist), lines)
}
