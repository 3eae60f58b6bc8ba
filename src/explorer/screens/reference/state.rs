//! A list to read, scrolled by entries.

use itertools::Itertools;

use crate::explorer::action::Action;
use crate::explorer::effect::Effect;
use crate::explorer::keymap::{self, Binding, Context};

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
    pub first: usize,
}

impl Reference {
    /// Takes each symbol with its meaning and its value.
    pub fn glossary<'a>(terms: impl Iterator<Item = [&'a str; 3]>) -> Self {
        let entries = terms.map(|[symbol, meaning, value]| entry(symbol, meaning, value));
        Self {
            title: "Glossary, with the values so far",
            entries: entries.collect(),
            first: 0,
        }
    }

    /// The keys that work in the `active` contexts come first.
    pub fn help(active: &[Context]) -> Self {
        let is_general = |context: &Context| matches!(context, Context::Screens | Context::Always);
        let contexts = keymap::contexts().filter(|context| !context.is_of_server_screen());
        let contexts = contexts.sorted_by_key(|it| (!active.contains(it), is_general(it)));
        // A screen may give a general key another meaning.
        Self::of_keys(contexts, |binding| {
            binding.context != Context::Screens || !keymap::is_shadowed(active, binding)
        })
    }

    /// Only the keys that work in the `active` contexts.
    pub fn help_here(active: &[Context]) -> Self {
        let contexts = active
            .iter()
            .copied()
            .sorted_by_key(|it| (!it.is_of_server_screen(), *it == Context::Always));
        Self::of_keys(contexts, |binding| !keymap::is_shadowed(active, binding))
    }

    fn of_keys(contexts: impl Iterator<Item = Context>, works: impl Fn(&Binding) -> bool) -> Self {
        let mut entries = vec![
            entry(
                "> [ ] *",
                "> and [ ] mark what a step writes, and * what it reads",
                "",
            ),
            entry(
                "mouse",
                "click a phase, a cell or a hint; drag the timeline; scroll",
                "",
            ),
        ];
        for (context, heading) in contexts.filter_map(|context| Some((context, context.heading()?)))
        {
            entries.push(Entry::Heading(heading));
            entries.extend(
                keymap::bindings(context)
                    .filter(|binding| works(binding))
                    .filter_map(|binding| Some(entry(binding.label, binding.help?, ""))),
            );
        }
        Self {
            title: "Keys",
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
