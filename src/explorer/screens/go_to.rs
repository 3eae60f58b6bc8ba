//! Going to a step, or to a lesson's page, by its number or its name.

use itertools::Itertools;
use ratatui::text::{Line, Span};
use tui_input::Input as TextBox;

use crate::engine::wording::count;
use crate::explorer::action::{Action, TextEdit};
use crate::explorer::effect::Effect;
use crate::explorer::keymap::Context;
use crate::explorer::widgets::frames::{Area, Lines};
use crate::explorer::widgets::{choices, text_box, window};
use crate::lesson::Lesson;
use crate::story::Story;
use crate::text::charset::Charset;
use crate::text::typed::whole_number;

const WIDTH: u16 = 70;
const MOST_ROWS: usize = 24;
const MAX_TYPED: usize = 60;

/// What a finder lists.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Unit {
    Step,
    Page,
}

impl Unit {
    fn name(self) -> &'static str {
        match self {
            Self::Step => "step",
            Self::Page => "page",
        }
    }
}

/// Consecutive steps of one kind, or one page.
struct NamedSteps {
    start: usize,
    steps: usize,
    /// The name that lesson files use for this kind of step.
    key: &'static str,
    title: String,
    phase: &'static str,
}

impl NamedSteps {
    /// How well these steps match `name`, 0 being the best, or `None`. `alpha` matches α.
    fn rank(&self, name: &str) -> Option<usize> {
        let [key, phase, title] = [self.key, self.phase, &self.title].map(spelled);
        let tests = [
            key == name,
            key.starts_with(name),
            phase.starts_with(name),
            title.contains(name),
            key.contains(name) || phase.contains(name),
        ];
        tests.iter().position(|&passes| passes)
    }
}

fn spelled(text: &str) -> String {
    let ascii = Charset::Ascii.show(text).to_lowercase();
    ascii.replace('-', " ").split_whitespace().join(" ")
}

/// The "Go to" pop-up. It is built from one party's story, so it names only what that party sees.
pub struct Finder {
    unit: Unit,
    stretches: Vec<NamedSteps>,
    total: usize,
    typed: TextBox,
    chosen: usize,
}

impl Finder {
    pub fn new(story: &dyn Story, at: usize) -> Self {
        let (timeline, sections) = (story.timeline(), story.timeline().sections());
        let stretches = sections.iter().map(|section| NamedSteps {
            start: section.start,
            steps: section.steps,
            key: section.activity.key(),
            title: story.note(section.start).title.to_string(),
            phase: section.phase.name(),
        });
        Self {
            unit: Unit::Step,
            stretches: stretches.collect(),
            total: timeline.last() + 1,
            typed: TextBox::default(),
            chosen: sections.partition_point(|section| section.start <= at) - 1,
        }
    }

    /// A finder of the lesson's pages, with the one at index `place` chosen.
    pub fn of_pages(lesson: &Lesson, place: usize) -> Self {
        let pages = lesson
            .pages
            .iter()
            .enumerate()
            .map(|(start, page)| NamedSteps {
                start,
                steps: 1,
                key: "",
                title: page.text.replace('\n', " "),
                phase: "",
            });
        Self {
            unit: Unit::Page,
            stretches: pages.collect(),
            total: lesson.pages.len(),
            typed: TextBox::default(),
            chosen: place,
        }
    }

    fn going_to(&self, place: usize) -> Effect {
        match self.unit {
            Unit::Step => Effect::GoTo(place),
            Unit::Page => Effect::TurnTo(place),
        }
    }

    /// The steps (from 0) that the typed text may mean, the likeliest first, or why there are none.
    fn matches(&self) -> Result<Vec<(usize, &NamedSteps)>, String> {
        let text = self.typed.value().trim().to_lowercase();
        let (name, word) = text.rsplit_once(' ').unwrap_or(("", &text));
        let place = |steps: usize| {
            if word == "last" {
                Some(steps)
            } else {
                whole_number(word)
            }
        };
        let unit = self.unit.name();
        if let Some(step) = place(self.total).filter(|_| ["", unit].contains(&name.trim())) {
            let stretch = self.stretches.iter().rfind(|it| it.start < step);
            let stretch = stretch.filter(|_| step <= self.total);
            let range = || format!("The {unit}s go from 1 to {}.", count(self.total));
            return Ok(vec![(step.saturating_sub(1), stretch.ok_or_else(range)?)]);
        }
        let named = |name: &str| -> Vec<&NamedSteps> {
            let name = spelled(name);
            let ranked = self
                .stretches
                .iter()
                .filter_map(|it| Some((it.rank(&name)?, it)));
            ranked
                .sorted_by_key(|&(rank, _)| rank)
                .map(|(_, it)| it)
                .collect()
        };
        // "answer 3" is the third answer, but a name may end in a number too.
        let has_kinds = self.unit == Unit::Step && place(1).is_some();
        let kinds = if has_kinds { named(name) } else { Vec::new() };
        let nth = kinds.iter().filter_map(|&it| {
            let place = place(it.steps).filter(|place| (1..=it.steps).contains(place))?;
            Some((it.start + place - 1, it))
        });
        let whole = named(&text).into_iter().map(|it| (it.start, it));
        let found: Vec<(usize, &NamedSteps)> =
            nth.chain(whole).unique_by(|&(step, _)| step).collect();
        match (found.is_empty(), kinds.first()) {
            (false, _) => Ok(found),
            (true, Some(it)) => Err(format!("Use {} 1 to {}.", it.key, count(it.steps))),
            (true, None) => Err(format!("No {unit} has that name. Ctrl-U lists them all.")),
        }
    }

    pub fn paste(&mut self, text: &str) -> Result<(), &'static str> {
        text_box::paste_within(&mut self.typed, text, MAX_TYPED)
            .ok_or("this field takes a number or a short name")?;
        self.chosen = 0;
        Ok(())
    }

    fn edit(&mut self, edit: TextEdit) -> Result<(), String> {
        let before = self.typed.value().to_string();
        text_box::edit_within(&mut self.typed, edit, MAX_TYPED)?;
        if self.typed.value() != before {
            self.chosen = 0;
        }
        Ok(())
    }

    pub fn handle(&mut self, action: Action) -> Option<Effect> {
        match action {
            Action::Edit(edit) => return self.edit(edit).err().map(Effect::say),
            Action::Move(motion) => {
                self.chosen = motion.apply(self.chosen, self.matches().ok()?.len())
            }
            Action::Confirm => {
                return Some(self.going_to(self.matches().ok()?.get(self.chosen)?.0));
            }
            Action::GoTo(step) => return Some(self.going_to(step)),
            _ => {}
        }
        None
    }

    pub fn draw(&self, area: Area) {
        let (theme, hotspots) = (area.theme, area.hotspots);
        let (width, height) = area.inside();
        let width = width.min(usize::from(WIDTH) - 2);
        let rows = self
            .stretches
            .len()
            .min(MOST_ROWS)
            .min(height.saturating_sub(2));
        let (label, examples, name_width) = match self.unit {
            Unit::Step => (
                " step or name: ",
                "such as 42, decode, answer 3 or round last",
                20,
            ),
            Unit::Page => (
                " page or words: ",
                "such as 3, last, or a word of its text",
                0,
            ),
        };
        let mut prompt = Line::from(Span::styled(label, theme.strong()));
        let room = width.saturating_sub(prompt.width() + 1);
        prompt.extend(text_box::spans(&self.typed, room, theme));
        let (mut lines, mut beyond): (Lines, String) =
            (vec![prompt, Line::default()], String::new());
        match self.matches() {
            Ok(found) => {
                let digits = count(self.total).len();
                let build = |place: usize| {
                    let (
                        step,
                        NamedSteps {
                            start,
                            steps,
                            key,
                            title,
                            phase,
                        },
                    ) = found[place];
                    let which = match steps {
                        1 => String::new(),
                        _ => format!(" {}/{}", count(step - start + 1), count(*steps)),
                    };
                    let name = format!("{:>digits$}  {key}{which}", count(step + 1));
                    let name = name.trim_end();
                    let remark = match step == *start {
                        true if phase.is_empty() => title.clone(),
                        true => format!("{phase}: {title}"),
                        false => phase.to_string(),
                    };
                    let widths = [2 * digits + name_width, width];
                    let line = choices::line([name, &remark], widths, place == self.chosen, theme);
                    (1, hotspots.line(line, Context::Finder, Action::GoTo(step)))
                };
                let shown = window::fill(rows, window::around(self.chosen, found.len()), build);
                beyond = window::beyond(&shown, found.len());
                lines.extend(shown.into_values());
            }
            Err(why) => lines.extend(theme.paragraph(&why, width as u16, theme.alarm())),
        }
        // The prompt holds still while the list shrinks.
        lines.resize(lines.len().max(rows + 2), Line::default());
        let examples = theme.remark(examples);
        let block = theme.frame("Go to").title(theme.remark(&beyond));
        area.pop_up(WIDTH, block.title_bottom(examples), lines);
    }
}
