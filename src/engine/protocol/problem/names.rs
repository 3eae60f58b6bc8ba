//! What the messages are called.

/// What the messages are called: X1, X2… or a table's headers.
#[derive(Clone, Debug, Default)]
pub struct Names(pub Vec<String>);

impl Names {
    pub fn message(&self, index: usize) -> String {
        self.0
            .get(index)
            .cloned()
            .unwrap_or_else(|| format!("X{}", index + 1))
    }
}
