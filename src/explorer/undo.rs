//! The stacks of states that undo and redo bring back.

use super::action::Direction;
use super::effect::Effect;

const MAX_STEPS: usize = 200;

pub struct UndoStack<T> {
    behind: Vec<T>,
    ahead: Vec<T>,
}

impl<T> Default for UndoStack<T> {
    fn default() -> Self {
        Self {
            behind: Vec::new(),
            ahead: Vec::new(),
        }
    }
}

impl<T> UndoStack<T> {
    /// Records the state that an edit replaced, and forgets everything that could be redone.
    pub fn record(&mut self, left: T) {
        self.behind.push(left);
        self.behind
            .drain(..self.behind.len().saturating_sub(MAX_STEPS));
        self.ahead.clear();
    }

    /// The state that undo (`Back`) or redo (`Forward`) leads to, or a message if there is none.
    pub fn next(&self, direction: Direction) -> Result<&T, Effect> {
        match direction {
            Direction::Back => self.behind.last().ok_or(Effect::say("Nothing to undo.")),
            Direction::Forward => self.ahead.last().ok_or(Effect::say("Nothing to redo.")),
        }
    }

    /// Completes an undo or a redo, once the state from [`Self::next`] has replaced `left`.
    pub fn travel(&mut self, direction: Direction, left: T) {
        let (from, to) = match direction {
            Direction::Back => (&mut self.behind, &mut self.ahead),
            Direction::Forward => (&mut self.ahead, &mut self.behind),
        };
        from.pop();
        to.push(left);
    }

    /// The states that are more than `near` steps away.
    pub fn distant(&mut self, near: usize) -> impl Iterator<Item = &mut T> {
        [&mut self.behind, &mut self.ahead]
            .into_iter()
            .flat_map(move |stack| stack.iter_mut().rev().skip(near))
    }
}
