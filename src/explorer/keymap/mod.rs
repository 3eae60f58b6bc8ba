//! One table that feeds key handling, the hint bar and help.

mod binding;
mod table;

pub use self::binding::{Binding, Context, HintPriority};
use self::table::BINDINGS;
use super::action::Action;
use super::input::{Key, Modifier};

/// Every context that has a binding, in the table's order.
#[cfg(test)]
pub fn contexts() -> impl Iterator<Item = Context> {
    itertools::Itertools::dedup(BINDINGS.iter().map(|binding| binding.context))
}

pub fn bindings(context: Context) -> impl Iterator<Item = &'static Binding> {
    BINDINGS
        .iter()
        .filter(move |binding| binding.context == context)
}

/// The action bound to a key, and the context that binds it. `contexts` run from the innermost out.
pub fn lookup(contexts: &[Context], modifier: Modifier, key: Key) -> Option<(Context, Action)> {
    let mut offered = contexts.iter().flat_map(|&context| bindings(context));
    offered.find_map(|binding| Some((binding.context, binding.action(modifier, key)?)))
}

/// Whether an inner context has taken the binding's first key.
pub fn is_shadowed(contexts: &[Context], binding: &Binding) -> bool {
    let found = binding
        .first_key()
        .and_then(|(modifier, key)| lookup(contexts, modifier, key));
    found.is_some_and(|(context, _)| context != binding.context)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_context_binds_a_key_twice() {
        for context in contexts() {
            let keys = bindings(context).filter_map(Binding::first_key);
            for (modifier, key) in keys {
                let takers = bindings(context).filter(|it| it.first_key() == Some((modifier, key)));
                assert_eq!(takers.count(), 1, "{key:?} in {context:?}");
            }
        }
    }
}
