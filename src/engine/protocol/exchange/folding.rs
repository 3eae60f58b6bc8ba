//! How a scheme folds the messages into super-messages, by sending the vectors Q.

use crate::engine::protocol::problem::shape::Shape;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Folding {
    /// No Q is sent, and the rows read the messages themselves.
    None,
    /// K − D + L super-messages hold a demand on any D messages. They come from the GRS step, or
    /// from an echelon form if V is not in GRS form.
    AnySet,
    /// The messages are cut into K/D *parts*, of which W is one, and each makes a super-message.
    Parts,
}

impl Folding {
    /// How many super-messages the scheme makes, or `None` if it sends no Q.
    pub fn super_messages(self, shape: Shape) -> Option<usize> {
        match self {
            Self::None => None,
            Self::AnySet => Some(shape.super_messages()),
            Self::Parts => Some(shape.parts()),
        }
    }
}
