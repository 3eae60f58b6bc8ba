//! The entries of the help or the glossary, and the scroll position, counted in entries.

use itertools::Itertools;

use crate::explorer::action::Action;
use crate::explorer::effect::Effect;
use crate::explorer::keymap::{self, Context};

pub enum Entry {
    Heading(&'static str),
    Term {
        term: String,
        meaning: String,
        value: String,
    },
}

fn entry(term: &str, meaning: &str, value: &str) -> Entry {
    Entry::Term {
        term: term.into(),
        meaning: meaning.into(),
        value: value.into(),
    }
}

pub struct Reference {
    pub title: &'static str,
    pub entries: Vec<Entry>,
    /// Whether each entry is short enough to stand beside another.
    pub is_terse: bool,
    pub first: usize,
}

impl Reference {
    /// A glossary of `terms`, each a symbol, its meaning and its value.
    pub fn glossary<'a>(terms: impl Iterator<Item = [&'a str; 3]>) -> Self {
        let entries = terms.map(|[symbol, meaning, value]| entry(symbol, meaning, value));
        Self {
            title: "Glossary, with the values so far",
            entries: entries.collect(),
            is_terse: false,
            first: 0,
        }
    }

    /// The help: the keys that work in the `active` contexts, the general ones last.
    pub fn help(active: &[Context]) -> Self {
        let is_general =
            |context: &Context| matches!(context, Context::Screens | Context::ServerScreen);
        let contexts = active
            .iter()
            .copied()
            .sorted_by_key(|it| (*it != Context::Lesson, is_general(it)));
        let mut entries = Vec::new();
        for (context, heading) in contexts.filter_map(|context| Some((context, context.heading()?)))
        {
            let working =
                keymap::bindings(context).filter(|binding| !keymap::is_shadowed(active, binding));
            entries.push(Entry::Heading(heading));
            entries.extend(
                working.filter_map(|binding| Some(entry(binding.label, binding.help?, ""))),
            );
        }
        Self {
            title: "The keys that work here",
            is_terse: true,
            entries,
            first: 0,
        }
    }

    pub fn handle(&mut self, action: Action) -> Option<Effect> {
        if let Action::Move(motion) = action {
            self.first = motion.apply(self.first, self.entries.len());
        }
        None
    }
}
