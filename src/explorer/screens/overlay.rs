//! A pop-up, which takes every key.

use super::forms::{self, Form};
use super::go_to::Finder;
use super::menu::Menu;
use super::reference::{self, Reference};
use crate::explorer::action::Action;
use crate::explorer::effect::Effect;
use crate::explorer::keymap::Context;
use crate::explorer::widgets::frames::Area;
use crate::scenario::Session;

pub enum Overlay {
    Reference(Reference),
    Form(Form),
    Menu(Menu),
    Finder(Finder),
}

impl Overlay {
    pub fn contexts(&self) -> Vec<Context> {
        match self {
            Self::Reference(_) => vec![Context::Reference],
            Self::Form(_) => vec![Context::Form],
            Self::Menu(menu) => menu.contexts(),
            Self::Finder(_) => vec![Context::Finder],
        }
    }

    pub fn handle(&mut self, action: Action, session: &Session) -> Option<Effect> {
        match self {
            _ if action == Action::Cancel => Some(Effect::Close),
            Self::Reference(reference) => reference.handle(action),
            Self::Form(form) => form.handle(action, session),
            Self::Menu(menu) => menu.handle(action, session),
            Self::Finder(finder) => finder.handle(action),
        }
    }

    pub fn draw(&self, area: Area) {
        match self {
            Self::Reference(list) => reference::draw(area, list),
            Self::Form(form) => forms::draw(area, form),
            Self::Menu(menu) => menu.draw(area),
            Self::Finder(finder) => finder.draw(area),
        }
    }
}
