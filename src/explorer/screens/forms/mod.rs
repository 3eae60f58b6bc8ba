//! Forms. Each gives its fields and its `FormKind`, and shares the typing and the view.

pub mod editor;
mod form;
pub mod opening;
pub mod saving;
mod view;

pub use self::form::{FieldError, FieldId, Form, FormField, FormKind};
pub use self::view::draw;
