//! Where the terminal's cursor belongs: at the selection that moved last.

use std::cell::{Cell, RefCell};

use ratatui::buffer::Buffer;
use ratatui::layout::Position;
use ratatui::style::Modifier;

/// The modifier that marks selected text while a frame is drawn. It never reaches the terminal.
pub const SELECTED: Modifier = Modifier::RAPID_BLINK;

#[derive(Default)]
pub struct Focus {
    /// The start of each selection in the last frame.
    selections: RefCell<Vec<Position>>,
    position: Cell<Position>,
}

impl Focus {
    /// Where the cursor belongs: at a selection, or in the top left corner if there is none.
    pub fn position(&self) -> Position {
        self.position.get()
    }

    pub fn follow(&self, buffer: &mut Buffer) {
        let (mut starts, mut was_selected): (Vec<Position>, bool) = (Vec::new(), false);
        for at in buffer.area.positions() {
            let is_selected = buffer[at].modifier.contains(SELECTED);
            buffer[at].modifier.remove(SELECTED);
            starts.extend((is_selected && !was_selected).then_some(at));
            // The second half of a wide character has no style.
            was_selected = is_selected || (was_selected && is_second_half(buffer, at));
        }
        let earlier = self.selections.replace(starts.clone());
        let moved = starts.iter().rfind(|start| !earlier.contains(start));
        let kept = starts.iter().find(|&&start| start == self.position());
        let position = moved.or(kept).or(starts.last());
        self.position.set(position.copied().unwrap_or_default());
    }
}

fn is_second_half(buffer: &Buffer, Position { x, y }: Position) -> bool {
    x > 0 && unicode_width::UnicodeWidthStr::width(buffer[(x - 1, y)].symbol()) > 1
}
