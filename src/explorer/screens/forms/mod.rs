//! Pop-up forms. Each supplies its fields and its `FormKind`; editing and drawing are shared.

pub mod editor;
mod form;
pub mod opening;
pub mod saving;
mod view;

pub use self::form::{FieldError, FieldId, Form, FormField, FormKind};
pub use self::view::draw;
