//! Typing a row. The verdicts are updated whenever the text is a valid row.

use tui_input::Input as TextBox;

use super::cursor::RowCursor;
use super::editor::DesignEditor;
use crate::engine::error::{Result, require};
use crate::explorer::action::{Action, BenchAction, Motion, TextEdit};

const LONGEST_PASTED_ROW: usize = 1 << 14;

pub struct RowEntry {
    pub input: TextBox,
    /// Whether the text typed so far is a valid row, or blank.
    pub is_row: bool,
}

/// Splits pasted text into rows at commas, bars and line breaks, dropping quotes and blanks.
pub fn pasted_rows(text: &str) -> Vec<&str> {
    let rows = text.split([',', '|', '\n', '\r']);
    let rows = rows.map(|row| row.trim().trim_matches('"'));
    rows.filter(|row| !row.is_empty()).collect()
}

impl RowEntry {
    pub fn at_cursor(editor: &DesignEditor) -> Self {
        let cursor = editor.cursor();
        let row = cursor.list(editor.design()).get(cursor.row);
        Self {
            input: TextBox::new(row.map(ToString::to_string).unwrap_or_default()),
            is_row: true,
        }
    }

    pub fn new_row(editor: &mut DesignEditor) -> Self {
        editor.place_cursor(editor.cursor().at_new_row(editor.design()));
        Self::at_cursor(editor)
    }

    /// Handles an action, and returns whether typing goes on. A bad row stays, to be mended.
    pub fn handle(&mut self, action: Action, editor: &mut DesignEditor) -> Result<bool> {
        let begins_another = action == Action::Edit(TextEdit::InsertChar(','));
        if let (Action::Edit(edit), false) = (action, begins_another) {
            self.input.handle(edit);
            self.is_row = editor.preview_row(self.input.value());
            return Ok(true);
        }
        editor.write_row(self.input.value())?;
        let (design, cursor) = (editor.design(), editor.cursor());
        editor.place_cursor(match action {
            Action::Move(motion) => cursor.moved(design, motion),
            Action::Select(direction) => cursor.at_next_server(design, direction),
            Action::Bench(BenchAction::Point { table, server, row }) => {
                RowCursor { table, server, row }
            }
            _ if self.input.value().trim().is_empty() => cursor,
            _ => cursor.moved(design, Motion::Down),
        });
        if begins_another {
            *self = Self::new_row(editor);
        }
        Ok(begins_another)
    }

    pub fn paste(&mut self, rows: &[&str], editor: &mut DesignEditor) -> Result<()> {
        let text = rows.concat();
        require!(
            rows.len() <= 1 && text.len() <= LONGEST_PASTED_ROW,
            Data,
            "that is more than a row; finish this row, then paste"
        );
        for character in text.replace(char::is_control, " ").chars() {
            self.input.handle(TextEdit::InsertChar(character));
        }
        self.is_row = editor.preview_row(self.input.value());
        Ok(())
    }
}
