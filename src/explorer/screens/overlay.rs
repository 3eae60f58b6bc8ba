//! A pop-up, which takes every key.

use ratatui::Frame;
use ratatui::layout::Rect;

use super::forms::{self, Form};
use super::go_to::Finder;
use super::menu::Menu;
use super::reference::{self, Reference};
use crate::explorer::action::Action;
use crate::explorer::effect::Effect;
use crate::explorer::keymap::Context;
use crate::explorer::mouse::Hotspots;
use crate::explorer::theme::Theme;
use crate::scenario::Session;

pub enum Overlay {
    Reference(Reference),
    Form(Form),
    Menu(Menu),
    Finder(Finder),
}

impl Overlay {
    pub fn context(&self) -> Context {
        match self {
            Self::Reference(_) => Context::Reference,
            Self::Form(_) => Context::Form,
            Self::Menu(_) => Context::Menu,
            Self::Finder(_) => Context::Finder,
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

    pub fn draw(&self, frame: &mut Frame, area: Rect, theme: Theme, hotspots: &Hotspots) {
        match self {
            Self::Reference(list) => reference::draw(frame, area, list, theme),
            Self::Form(form) => forms::draw(frame, area, form, theme, hotspots),
            Self::Menu(menu) => menu.draw(frame, area, theme, hotspots),
            Self::Finder(finder) => finder.draw(frame, area, theme, hotspots),
        }
    }
}
