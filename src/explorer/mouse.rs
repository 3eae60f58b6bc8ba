//! What the mouse does. While a view draws, it says which action each span or rectangle stands for,
//! and in which context. A click is then handled like a key, and only while its context applies.

use std::cell::RefCell;
use std::rc::Rc;

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};
use ratatui::style::Color;
use ratatui::text::{Line, Span};

use super::action::{Action, Direction};
use super::input::{Gesture, Input, Key, Modifier};
use super::keymap::{self, Context};

#[derive(Clone)]
enum Response {
    Click(Action),
    /// A drag, whose action depends on the column and row within the zone.
    Drag(Rc<dyn Fn(u16, u16) -> Action>),
    Wheel {
        up: Action,
        down: Action,
    },
}

#[derive(Clone)]
struct Zone {
    area: Rect,
    context: Context,
    response: Response,
}

impl Zone {
    /// The action that a gesture asks of this zone. A pointer outside it counts as at its edge.
    fn action(&self, gesture: Gesture, at: Position) -> Option<(Context, Action)> {
        let action = match (&self.response, gesture) {
            (Response::Click(action), Gesture::Press) => *action,
            (Response::Drag(action), Gesture::Press | Gesture::Drag) => action(
                at.x.saturating_sub(self.area.x).min(self.area.width - 1),
                at.y.saturating_sub(self.area.y).min(self.area.height - 1),
            ),
            (Response::Wheel { up, .. }, Gesture::Wheel(Direction::Back)) => *up,
            (Response::Wheel { down, .. }, Gesture::Wheel(Direction::Forward)) => *down,
            _ => return None,
        };
        Some((self.context, action))
    }
}

/// A clickable span, whose position is not known until it is drawn.
struct Link {
    context: Context,
    action: Action,
    background: Color,
}

/// The mouse targets of one frame. Spans lie above rectangles, and later ones above earlier ones.
#[derive(Default)]
pub struct Hotspots {
    links: RefCell<Vec<Link>>,
    zones: RefCell<Vec<Zone>>,
}

impl Hotspots {
    /// Makes a span ask for the action when clicked, wherever it is drawn. Style it first: until
    /// [`Self::locate`], its background holds its index as an RGB colour, which no theme uses.
    pub fn span<'a>(&self, mut span: Span<'a>, context: Context, action: Action) -> Span<'a> {
        let mut links = self.links.borrow_mut();
        let [_, red, green, blue] = (links.len() as u32).to_be_bytes();
        let background = span.style.bg.replace(Color::Rgb(red, green, blue));
        links.push(Link {
            context,
            action,
            background: background.unwrap_or_default(),
        });
        span
    }

    /// Makes each span of a line ask for the action when clicked, unless it already has an action.
    pub fn line<'a>(&self, mut line: Line<'a>, context: Context, action: Action) -> Line<'a> {
        for span in &mut line.spans {
            if !matches!(span.style.bg, Some(Color::Rgb(..))) {
                *span = self.span(std::mem::take(span), context, action);
            }
        }
        line
    }

    pub fn click(&self, area: Rect, context: Context, action: Action) {
        self.add(area, context, Response::Click(action));
    }

    /// Makes `area` respond to a press and its drag. `action` gets the column and row within it.
    pub fn drag(
        &self,
        area: Rect,
        context: Context,
        action: impl Fn(u16, u16) -> Action + 'static,
    ) {
        self.add(area, context, Response::Drag(Rc::new(action)));
    }

    /// Makes `area` respond to the wheel, which elsewhere is ↑ and ↓. `action` gets `Back` for up.
    pub fn wheel(&self, area: Rect, context: Context, action: impl Fn(Direction) -> Action) {
        let (up, down) = (action(Direction::Back), action(Direction::Forward));
        self.add(area, context, Response::Wheel { up, down });
    }

    fn add(&self, area: Rect, context: Context, response: Response) {
        self.zones.borrow_mut().push(Zone {
            area,
            context,
            response,
        });
    }

    /// Finds the clickable spans in the finished frame, and restores their background colour.
    fn locate(&self, buffer: &mut Buffer) {
        let links = self.links.take();
        for at in buffer.area.positions() {
            if let Color::Rgb(red, green, blue) = buffer[at].bg
                && let Some(link) = links.get(u32::from_be_bytes([0, red, green, blue]) as usize)
            {
                buffer[at].bg = link.background;
                self.click(Rect::new(at.x, at.y, 1, 1), link.context, link.action);
            }
        }
    }
}

/// The hotspots of the frame that the user sees, and the one that is being dragged.
#[derive(Default)]
pub struct Pointer {
    shown: RefCell<Vec<Zone>>,
    held: Option<Zone>,
}

impl Pointer {
    pub fn show(&self, hotspots: Hotspots, buffer: &mut Buffer) {
        hotspots.locate(buffer);
        self.shown.replace(hotspots.zones.take());
    }

    /// What a key or a gesture asks for, and in which of the contexts.
    pub fn resolve(&mut self, contexts: &[Context], input: &Input) -> Option<(Context, Action)> {
        match *input {
            Input::Key(modifier, key) => keymap::lookup(contexts, modifier, key),
            Input::Mouse(gesture, at) => self.lookup(contexts, gesture, at).or_else(|| {
                let key = match gesture {
                    Gesture::Wheel(Direction::Back) => Key::Up,
                    Gesture::Wheel(Direction::Forward) => Key::Down,
                    Gesture::Press | Gesture::Drag => return None,
                };
                keymap::lookup(contexts, Modifier::Plain, key)
            }),
            Input::Paste(_) => None,
        }
    }

    pub fn lookup(
        &mut self,
        contexts: &[Context],
        gesture: Gesture,
        at: Position,
    ) -> Option<(Context, Action)> {
        let is_live = |zone: &&Zone| contexts.contains(&zone.context);
        if gesture == Gesture::Drag {
            return self.held.as_ref().filter(is_live)?.action(gesture, at);
        }
        let zones = self.shown.get_mut().iter().rev().filter(is_live);
        let hit = zones
            .filter(|zone| zone.area.contains(at))
            .find_map(|zone| Some((zone, zone.action(gesture, at)?)));
        if gesture == Gesture::Press {
            self.held = hit.map(|(zone, _)| zone.clone());
        }
        hit.map(|(_, bound)| bound)
    }
}
