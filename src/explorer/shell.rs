//! What the explorer and a server's screen have in common: the pointer, the messages, the footer
//! and the way out.

use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::text::Line;

use super::action::Action;
use super::focus::Focus;
use super::input::{Input, Key, Modifier};
use super::keymap::Context;
use super::message::Message;
use super::mouse::{Hotspots, Pointer};
use super::theme::Theme;
use super::widgets::{footer, frames};
use crate::engine::progress::Progress;

pub enum Exit {
    Quit,
    Suspend,
}

#[derive(Default)]
pub struct Shell {
    /// Shown until the next key.
    pub messages: Vec<Message>,
    /// It stays above the messages.
    pub lasting: Option<Message>,
    pub pointer: Pointer,
    pub focus: Focus,
    /// If not, the terminal keeps the mouse for selecting text.
    pub wants_mouse: bool,
    /// Its wish to give the terminal back.
    pub departure: Option<Exit>,
}

impl Shell {
    pub fn say(&mut self, text: impl Into<String>) {
        self.messages = vec![Message::calm(text)];
    }

    /// What the input asks for, and in which of the contexts.
    pub fn resolve(&mut self, contexts: &[Context], input: &Input) -> Option<(Context, Action)> {
        let bound = self.pointer.resolve(contexts, input);
        if let (None, Input::Key(Modifier::Plain, Key::Char(typed))) = (bound, input)
            && typed.is_alphabetic()
            && !typed.is_ascii()
        {
            self.say(format!(
                "{typed} does nothing: the keys are the letters a to z. Switch to a Latin layout."
            ));
        }
        bound
    }

    /// Every action comes here first. False if it is for the screens.
    pub fn act(&mut self, action: Action) -> bool {
        self.messages.clear();
        match action {
            Action::Quit => self.departure = Some(Exit::Quit),
            Action::Suspend => self.departure = Some(Exit::Suspend),
            Action::ToggleMouse => {
                self.wants_mouse ^= true;
                self.say(match self.wants_mouse {
                    true => "Mouse on: click, drag and scroll. M turns it off, to select text.",
                    false => "Mouse off, so that you can select text. M turns it on again.",
                });
            }
            _ => return false,
        }
        true
    }

    /// `body` draws between the top line and the footer.
    pub fn draw(
        &self,
        frame: &mut Frame,
        theme: Theme,
        status: Line<'static>,
        contexts: &[Context],
        job: Option<&Progress>,
        body: impl FnOnce(&mut Frame, Rect, &Hotspots),
    ) {
        let hotspots = Hotspots::default();
        let messages = self.lasting.iter().chain(&self.messages);
        let footer = footer::lines(
            messages,
            job,
            contexts,
            theme,
            frame.area().width,
            &hotspots,
        );
        if let Some(area) = frames::surround(frame, status, footer, theme) {
            body(frame, area, &hotspots);
        }
        self.pointer.show(hotspots, frame.buffer_mut());
        self.focus.follow(frame.buffer_mut());
    }
}
