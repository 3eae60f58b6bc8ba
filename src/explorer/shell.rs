//! What the explorer and a server's screen have in common: the pointer, the messages, the footer
//! and quitting or suspending.

use std::cell::RefCell;
use std::mem::take;

use ratatui::Frame;
use ratatui::text::Line;

use super::action::Action;
use super::focus::Focus;
use super::input::{Input, Key, Modifier};
use super::keymap::Context;
use super::message::Message;
use super::mouse::{Hotspots, Pointer};
use super::theme::Theme;
use super::widgets::footer;
use super::widgets::frames::{Area, height};
use crate::engine::progress::Progress;

const SMALLEST: (u16, u16) = (40, 12);

pub enum Exit {
    Quit,
    Suspend,
}

#[derive(Default)]
pub struct Shell {
    /// The messages in the footer, shown until the next action.
    pub messages: Vec<Message>,
    /// A message that no action clears, shown above the others.
    pub lasting: Option<Message>,
    pub pointer: Pointer,
    pub focus: Focus,
    /// Whether to capture the mouse. If not, the terminal keeps it for selecting text.
    pub wants_mouse: bool,
    /// A request to quit or suspend, which the terminal's loop has yet to carry out.
    pub exit_request: Option<Exit>,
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
            // A Latin layout has letters such as é and ß too.
            && !matches!(typed, ..'\u{370}' | '\u{1e00}'..='\u{1eff}')
        {
            self.say(format!(
                "{typed} does nothing: the keys are the letters a to z. Switch to a Latin layout."
            ));
        }
        bound
    }

    /// Clears the messages, and handles quitting, suspending and toggling the mouse. Every action
    /// comes here first. Returns false if the action is for the screens.
    pub fn act(&mut self, action: Action) -> bool {
        self.messages.clear();
        match action {
            Action::Quit => self.exit_request = Some(Exit::Quit),
            Action::Suspend => self.exit_request = Some(Exit::Suspend),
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

    /// Draws a whole frame: the status line, the footer, and `body` between them.
    pub fn draw(
        &self,
        frame: &mut Frame,
        theme: Theme,
        status: Line<'static>,
        contexts: &[Context],
        job: Option<&Progress>,
        body: impl FnOnce(Area),
    ) {
        let (hotspots, buffer) = (Hotspots::default(), RefCell::new(take(frame.buffer_mut())));
        let area = Area {
            rect: frame.area(),
            theme,
            hotspots: &hotspots,
            buffer: &buffer,
        };
        let messages = self.lasting.iter().chain(&self.messages);
        let mut footer = footer::lines(messages, job, contexts, area);
        if area.width < SMALLEST.0 || area.height < SMALLEST.1 {
            let advice = format!(
                "Too small: plt needs {}×{}. q quits.",
                SMALLEST.0, SMALLEST.1
            );
            area.put(theme.paragraph(&advice, area.width, theme.strong()));
        } else {
            let [top, rest] = area.split_top(1);
            let [middle, foot] = rest.split_foot(height(&footer).min(area.height / 2));
            top.put(vec![status]);
            foot.put(footer.split_off(footer.len() - usize::from(foot.height)));
            body(middle);
        }
        *frame.buffer_mut() = buffer.into_inner();
        self.pointer.show(hotspots, frame.buffer_mut());
        self.focus.follow(frame.buffer_mut());
    }
}
