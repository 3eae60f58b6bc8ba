//! Forms. Each gives its fields and its `Purpose`, and shares the typing and the view.

pub mod editor;
mod form;
pub mod opening;
pub mod saving;
mod view;

pub use self::form::{Complaint, FieldId, Form, FormField, Purpose};
pub use self::view::draw;
