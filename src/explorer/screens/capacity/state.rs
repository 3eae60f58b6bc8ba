//! The capacity screen: five sizes to change, and the figures that follow from them.

use itertools::Itertools;

use super::sizes::{COMBINATIONS, LETTERS, SUPPORT, extent, resized, samples, sizes};
use crate::engine::capacity::{self, Estimates, SchemeRating};
use crate::engine::protocol::exchange::safeguard::Safeguards;
use crate::engine::protocol::exchange::setting::Setting;
use crate::engine::protocol::limits::MAX_MESSAGES;
use crate::engine::protocol::problem::shape::Shape;
use crate::engine::protocol::problem::tolerance::Tolerance;
use crate::engine::wording::count;
use crate::explorer::action::{Action, Direction, Motion, TextEdit};
use crate::explorer::effect::Effect;
use crate::explorer::keymap::Context;
use crate::explorer::task::Task;
use crate::scenario::{DemandSpec, Scenario, Session};
use crate::story::bounds;
use crate::text::charset::quoted;
use crate::text::typed::whole_number;

const CHART_POINTS: usize = 18;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CapacityTab {
    Chart,
    Map,
    Table,
}

pub const TABS: [(CapacityTab, &str); 3] = [
    (CapacityTab::Chart, "chart"),
    (CapacityTab::Map, "map"),
    (CapacityTab::Table, "table"),
];

/// The bound, the schemes' ratings and the theorems' statements for one shape.
pub struct ShapeFigures {
    pub ratings: Vec<SchemeRating>,
    pub statements: Vec<String>,
    pub table: Vec<[String; 5]>,
    pub bound: String,
    pub here: Estimates,
    /// Whether each of `ratings` reaches the bound, decided on exact fractions.
    pub meeting: Vec<bool>,
}

impl ShapeFigures {
    fn at(shape: Shape) -> Self {
        let (ratings, bound) = (capacity::ratings(shape), capacity::rate_bound(shape));
        let meets = |it: &SchemeRating| it.figures.as_ref().is_some_and(|(rate, _)| *rate == bound);
        Self {
            statements: bounds::statements(shape),
            table: bounds::table(shape, &ratings),
            here: capacity::estimates(shape),
            meeting: ratings.iter().map(meets).collect(),
            bound: bound.brief(),
            ratings,
        }
    }

    /// The index in `ratings` of the private scheme with the highest rate.
    pub fn best(&self) -> usize {
        capacity::best(&self.ratings).map_or(0, |(place, _)| place)
    }
}

pub struct CapacityScreen {
    pub shape: Shape,
    /// The size being changed, as an index into [`LETTERS`]. It is also the chart's axis.
    pub axis: usize,
    pub chosen: usize,
    pub tab: CapacityTab,
    /// Whether the chart shows each rate as a share of the bound.
    pub zoomed: bool,
    /// The shape before the current number was typed, and the text so far.
    typing: Option<(Shape, String)>,
    pub figures: ShapeFigures,
    pub curve: Vec<(usize, Estimates)>,
}

fn curve(shape: Shape, axis: usize) -> Vec<(usize, Estimates)> {
    let (low, high) = extent(shape, axis);
    let values = samples(low, high, CHART_POINTS).into_iter();
    let values = values.merge([sizes(shape)[axis]]).dedup();
    values
        .map(|value| (value, capacity::estimates(resized(shape, axis, value))))
        .collect()
}

impl CapacityScreen {
    pub fn new(setting: &Setting) -> Self {
        let (shape, figures) = (setting.shape, ShapeFigures::at(setting.shape));
        let mut names = figures.ratings.iter().map(|it| it.about.name);
        Self {
            shape,
            axis: 0,
            chosen: names
                .position(|name| name == setting.about().name)
                .unwrap_or(0),
            tab: CapacityTab::Chart,
            zoomed: false,
            typing: None,
            curve: curve(shape, 0),
            figures,
        }
    }

    /// This screen's active key contexts, from the innermost out.
    pub fn contexts(&self) -> impl Iterator<Item = Context> {
        let map = (self.tab == CapacityTab::Map).then_some(Context::Map);
        let entry = self.typing.as_ref().map(|_| Context::SizeEntry);
        entry.into_iter().chain(map).chain([Context::Capacity])
    }

    /// The value of the size being changed.
    pub fn size(&self) -> usize {
        sizes(self.shape)[self.axis]
    }

    fn show(&mut self, shape: Shape, axis: usize) {
        if shape != self.shape {
            self.figures = ShapeFigures::at(shape);
        }
        (self.shape, self.axis, self.typing) = (shape, axis, None);
        self.curve = curve(shape, axis);
        // On the map, choose the best scheme of the cursor's cell, so that Enter runs that scheme.
        if self.tab == CapacityTab::Map {
            self.chosen = self.figures.best();
        }
    }

    fn set(&mut self, value: usize) {
        self.show(resized(self.shape, self.axis, value), self.axis);
    }

    /// Edits the typed size. The screen follows it while it is a number.
    fn type_size(&mut self, edit: TextEdit) -> Option<Effect> {
        let start = match edit {
            TextEdit::InsertChar(_) => String::new(),
            _ => self.size().to_string(),
        };
        // The first digits of a long number must not drag the other sizes down.
        let (before, mut text) = self.typing.take().unwrap_or((self.shape, start));
        match edit {
            TextEdit::InsertChar(typed) => text.push(typed),
            _ => drop(text.pop()),
        }
        let size = whole_number(&text).map(|size| size.min(MAX_MESSAGES));
        let shape = size.map_or(before, |size| resized(before, self.axis, size));
        self.show(shape, self.axis);
        self.typing = (!text.is_empty()).then_some((before, text));
        self.complaint()
    }

    /// What to tell the user if the size on screen is not the one that was typed.
    fn complaint(&self) -> Option<Effect> {
        let (text, letter) = (&self.typing.as_ref()?.1, LETTERS[self.axis]);
        let (typed, size) = (quoted(text), count(self.size()));
        let complaint = match whole_number(text) {
            Some(number) if number == self.size() => return None,
            Some(_) => format!("{letter} cannot be {typed}. Esc takes {size}, the nearest."),
            None => format!(
                "{typed} is no whole number. Backspace mends it; Esc keeps {letter} = {size}."
            ),
        };
        Some(Effect::say(complaint))
    }

    /// Moves the map's cursor, keeping L ≤ D ≤ K.
    fn move_on_map(&mut self, motion: Motion) {
        let [_, messages, support, combinations, _] = sizes(self.shape);
        let (axis, value) = match motion {
            Motion::Up => (COMBINATIONS, (combinations + 1).min(support)),
            Motion::Down => (COMBINATIONS, combinations - 1),
            _ => (SUPPORT, motion.apply(support - 1, messages) + 1),
        };
        self.show(resized(self.shape, axis, value), self.axis);
    }

    pub fn paste(&mut self, text: &str) -> Result<(), &'static str> {
        let size = whole_number(text).filter(|&size| size <= MAX_MESSAGES);
        self.set(size.ok_or("a size is a whole number within the limits")?);
        Ok(())
    }

    /// The scenario that runs the chosen scheme at the screen's sizes. It keeps the demand of
    /// `current`, whose shape is `shape`, if K, D and L are unchanged.
    fn scenario(&self, current: &Scenario, shape: Shape) -> Scenario {
        let [servers, messages, support, combinations, _] = sizes(self.shape);
        let scheme = self.figures.ratings[self.chosen].about.name.into();
        let same = Scenario {
            servers,
            tolerance: self.shape.tolerance(),
            field: current.field.filter(|&modulus| {
                self.shape.tolerance() == Tolerance::NONE || modulus >= servers as u64
            }),
            scheme,
            hide_coefficients: false,
            without: Safeguards::new(),
            ..current.clone()
        };
        current.followed_by(match sizes(shape)[1..4] == sizes(self.shape)[1..4] {
            true => same,
            false => Scenario {
                messages: Some(messages),
                field: None,
                want: DemandSpec::Random {
                    support,
                    combinations,
                },
                data: None,
                ..same
            },
        })
    }

    fn turn_to(&mut self, place: usize) {
        self.tab = TABS[place % TABS.len()].0;
        // On the map the arrow keys change D and L, which leaves + and - for K.
        if self.tab == CapacityTab::Map {
            self.show(self.shape, 1);
        }
    }

    pub fn handle(
        &mut self,
        context: Context,
        action: Action,
        session: &Session,
    ) -> Option<Effect> {
        let (value, schemes) = (self.size(), self.figures.ratings.len());
        if matches!(action, Action::Move(_) | Action::Select(_)) {
            self.typing = None;
        }
        match action {
            Action::Move(motion) if context == Context::Map => self.move_on_map(motion),
            Action::Move(motion @ (Motion::Up | Motion::Down)) => {
                self.chosen = motion.apply(self.chosen, schemes)
            }
            Action::Move(Motion::PageUp) => self.set(value * 2),
            Action::Move(Motion::PageDown) => self.set(value / 2),
            Action::Move(motion) => self.show(self.shape, motion.apply(self.axis, LETTERS.len())),
            Action::Adjust(Direction::Forward) => self.set(value + 1),
            Action::Adjust(Direction::Back) => self.set(value - 1),
            Action::Zoom => (self.zoomed, self.tab) = (!self.zoomed, CapacityTab::Chart),
            Action::Edit(edit) => return self.type_size(edit),
            Action::Reshape(shape, axis) => self.show(shape, axis),
            Action::Pick(place) => self.chosen = place.min(schemes - 1),
            Action::Select(direction) => {
                self.turn_to(direction.around(self.tab as usize, TABS.len()))
            }
            Action::ShowTab(place) => self.turn_to(place),
            Action::Cancel if self.typing.is_some() => self.typing = None,
            Action::Confirm if self.complaint().is_some() => return self.complaint(),
            Action::Confirm => {
                let scenario = self.scenario(&session.scenario, session.walk.setting().shape);
                return Some(Effect::start(Task::Run(scenario)));
            }
            Action::Cancel => return Some(Effect::Close),
            _ => {}
        }
        None
    }
}
