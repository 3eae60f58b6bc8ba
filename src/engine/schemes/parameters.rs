//! The few public facts from which a whole setting follows, for the user and for a server alike.

use std::sync::Arc;

use super::scheme::Scheme;
use super::selection::SelectionCriteria;
use crate::engine::algebra::Field;
use crate::engine::error::{Result, refuse, require};
use crate::engine::protocol::contract::size::Size;
use crate::engine::protocol::exchange::safeguard::Safeguards;
use crate::engine::protocol::exchange::setting::{Setting, ShownForm};
use crate::engine::protocol::problem::shape::Shape;
use crate::engine::protocol::problem::tolerance::Tolerance;

#[derive(Clone, PartialEq)]
pub struct PublicParameters {
    pub scheme: &'static dyn Scheme,
    pub field: Field,
    pub shape: Shape,
    pub grs_step: bool,
    pub shown_form: ShownForm,
    pub without: Safeguards,
}

impl PublicParameters {
    pub fn of(scheme: &'static dyn Scheme, setting: &Setting) -> Self {
        Self {
            scheme,
            field: setting.field,
            shape: setting.shape,
            grs_step: setting.grs_step,
            shown_form: setting.shown_form,
            without: setting.without.clone(),
        }
    }

    /// Checks received parameters: gives the queries' size, or refuses if the scheme cannot run.
    pub fn size(&self) -> Result<Size> {
        let (scheme, shape) = (self.scheme, self.shape);
        match SelectionCriteria::of(shape, self.grs_step).obstacle(scheme, true) {
            Some(obstacle) => refuse!(Exchange, "at {shape}, {} {obstacle}", scheme.about().name),
            None => Ok(scheme.size(shape)),
        }
    }

    /// Builds the full setting. The scheme must be within the limits at this shape.
    pub fn setting(&self) -> Result<Setting> {
        let (scheme, field, shape) = (self.scheme, self.field, self.shape);
        require!(
            shape.tolerance() == Tolerance::NONE || field.modulus() >= shape.servers() as u64,
            Field,
            "against colluding, silent or lying servers, each of the N = {} needs a point of its own, and q = {} has too few; use a prime of at least N",
            shape.servers(),
            field.modulus()
        );
        let setting = Setting {
            about: scheme.about(),
            asked_servers: scheme.asked_servers(shape),
            lanes: scheme.lanes(shape),
            assembles: scheme.assembles(),
            hand_made: None,
            field,
            shape,
            grs_step: self.grs_step,
            shown_form: self.shown_form,
            block_length: scheme
                .size(shape)
                .block_length
                .expect("a scheme is chosen only within the limits"),
            without: self.without.clone(),
            layout: Arc::new(scheme.layout(field, shape)),
        };
        for safeguard in &self.without {
            require!(
                setting.safeguards().contains(safeguard),
                Scheme,
                "{} has no {safeguard} to turn off here; leave that safeguard on, or use modified-grs",
                scheme.about().name
            );
        }
        Ok(setting)
    }
}
