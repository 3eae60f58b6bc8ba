//! The capacity screen: four sizes to change, and the figures that follow from them.

use itertools::Itertools;

use crate::capacity::{self, Estimates, Standing};
use crate::explorer::action::{Action, Direction, Motion, TextEdit};
use crate::explorer::effect::Effect;
use crate::explorer::task::Task;
use crate::protocol::exchange::safeguard::Safeguards;
use crate::protocol::exchange::setting::Setting;
use crate::protocol::limits::{MAX_MESSAGES, MAX_SERVERS};
use crate::protocol::problem::shape::Shape;
use crate::scenario::{Scenario, Session, Want};
use crate::story::bounds;

pub const LETTERS: [char; 4] = ['N', 'K', 'D', 'L'];
const CHART_POINTS: usize = 16;

pub struct CapacityScreen {
    pub shape: Shape,
    /// The size that is being changed, which is also the chart's axis.
    pub axis: usize,
    pub chosen: usize,
    /// The shape before the current number was typed, and that number so far.
    typing: Option<(Shape, usize)>,
    pub standings: Vec<Standing>,
    pub statements: Vec<String>,
    pub table: Vec<[String; 5]>,
    pub curve: Vec<(usize, Estimates)>,
}

pub fn sizes(shape: Shape) -> [usize; 4] {
    [
        shape.servers(),
        shape.messages(),
        shape.support(),
        shape.combinations(),
    ]
}

/// The shape with one size set. The others give way, to keep L ≤ D ≤ K.
fn resized(shape: Shape, axis: usize, value: usize) -> Shape {
    let mut sizes = sizes(shape);
    sizes[axis] = value.clamp(1, if axis == 0 { MAX_SERVERS } else { MAX_MESSAGES });
    for other in (1..4).filter(|_| axis > 0) {
        sizes[other] = if other < axis {
            sizes[other].max(sizes[axis])
        } else {
            sizes[other].min(sizes[axis])
        };
    }
    Shape::new(sizes[0], sizes[1], sizes[2], sizes[3]).unwrap_or(shape)
}

impl CapacityScreen {
    pub fn new(setting: &Setting) -> Self {
        let mut screen = Self::at(setting.shape, 0);
        screen.chosen = screen
            .standings
            .iter()
            .position(|it| it.about.name == setting.about().name)
            .unwrap_or(0);
        screen
    }

    fn at(shape: Shape, axis: usize) -> Self {
        let [servers, messages, support, combinations] = sizes(shape);
        let (low, high) = match axis {
            0 => (1, (2 * servers).clamp(8, MAX_SERVERS)),
            1 => (
                support,
                (2 * messages - support).max(support + 8).min(MAX_MESSAGES),
            ),
            2 => (combinations, messages),
            _ => (1, support),
        };
        let values = (0..CHART_POINTS).map(|point| low + (high - low) * point / (CHART_POINTS - 1));
        let values = values.merge([sizes(shape)[axis]]).dedup();
        let standings = capacity::standings(shape);
        Self {
            curve: values
                .map(|value| (value, capacity::estimates(resized(shape, axis, value))))
                .collect(),
            statements: bounds::statements(shape),
            table: bounds::table(shape, &standings),
            standings,
            shape,
            axis,
            chosen: 0,
            typing: None,
        }
    }

    fn change(&mut self, action: Action) {
        let (mut base, mut axis, value) = (self.shape, self.axis, sizes(self.shape)[self.axis]);
        let mut typing = None;
        let value = match action {
            Action::Move(motion) if motion.is_sideways() => {
                axis = motion.apply(axis, LETTERS.len());
                sizes(base)[axis]
            }
            Action::Move(Motion::PageUp) => value * 2,
            Action::Move(_) => value / 2,
            Action::Adjust(Direction::Forward) => value + 1,
            Action::Adjust(Direction::Back) => value - 1,
            _ => {
                let digit = match action {
                    Action::Edit(TextEdit::InsertChar(digit)) => digit.to_digit(10),
                    _ => None,
                };
                // The first digits of a long number must not drag the other sizes down.
                let (before, so_far) = self
                    .typing
                    .unwrap_or((base, if digit.is_none() { value } else { 0 }));

                let typed = digit.map_or(so_far / 10, |digit| {
                    (so_far * 10 + digit as usize).min(MAX_MESSAGES)
                });
                (base, typing) = (before, Some((before, typed)));
                typed
            }
        };
        *self = Self {
            chosen: self.chosen,
            typing,
            ..Self::at(resized(base, axis, value), axis)
        };
    }

    pub fn paste(&mut self, text: &str) -> Result<(), &'static str> {
        let value = text.parse().or(Err("a size is a whole number"))?;
        *self = Self {
            chosen: self.chosen,
            ..Self::at(resized(self.shape, self.axis, value), self.axis)
        };
        Ok(())
    }

    /// The current run's demand is kept if it has this shape.
    fn scenario(&self, current: &Scenario, shape: Shape) -> Scenario {
        let [servers, messages, support, combinations] = sizes(self.shape);
        let scheme = self.standings[self.chosen].about.name.into();
        let same = Scenario {
            servers,
            scheme,
            hide_coefficients: false,
            without: Safeguards::new(),
            ..current.clone()
        };
        current.followed_by(match sizes(shape)[1..] == sizes(self.shape)[1..] {
            true => same,
            false => Scenario {
                messages: Some(messages),
                field: None,
                want: Want::Random {
                    support,
                    combinations,
                },
                data: None,
                ..same
            },
        })
    }

    pub fn handle(&mut self, action: Action, session: &Session) -> Option<Effect> {
        match action {
            Action::Move(motion @ (Motion::Up | Motion::Down)) => {
                self.chosen = motion.apply(self.chosen, self.standings.len())
            }
            Action::Confirm => {
                let scenario = self.scenario(&session.scenario, session.walk.setting().shape);
                return Some(Effect::start(Task::Run(scenario)));
            }
            Action::Cancel => return Some(Effect::Close),
            _ => self.change(action),
        }
        None
    }
}
