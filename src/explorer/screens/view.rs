//! Draws the front screen, with a lesson's page below it and any pop-up over both.

use ratatui::text::Line;

use super::audit::AuditContext;
use super::lesson::pictures;
use super::stack::{Screen, Screens};
use super::{audit, capacity, steps, workbench};
use crate::explorer::theme::Theme;
use crate::explorer::widgets::frames::{Area, height};
use crate::explorer::widgets::status;
use crate::scenario::Session;

const ROOMY: (u16, u16) = (120, 30);

impl Screens {
    pub fn status(&self, session: &Session, theme: Theme, width: u16) -> Line<'static> {
        if let Some(bench) = self.bench() {
            return workbench::status(bench, theme, width);
        }
        let is_on_page = self.course.as_ref().is_some_and(|course| {
            course.page().at == self.steps.hidden_step().unwrap_or(self.steps.viewpoint.at)
        });
        let place = match &self.front {
            // A lesson counts pages, so the step count shows only away from the page's own step.
            Screen::Steps if is_on_page => String::new(),
            Screen::Steps | Screen::Workbench => self.steps.place(&session.walk.timeline),
            Screen::Audit(_) => "audit".into(),
            Screen::Capacity(_) => "capacity".into(),
        };
        // A newcomer's stops, and a lesson's pages, have no use for the scheme's name.
        let is_introduction = self.steps.viewpoint.stop.is_some()
            && matches!(self.front, Screen::Steps)
            && session.scenario.title.is_some();
        let names_scheme = session.remote.is_some() || !(is_introduction || self.course.is_some());
        status::line(
            session,
            (self.steps.viewpoint.eyes, names_scheme),
            &place,
            theme,
            width,
        )
    }

    pub fn draw(&self, body: Area, session: &Session) {
        let (course, steps, eyes) = (self.course.as_ref(), &self.steps, self.steps.viewpoint.eyes);
        let page = course.map(|course| course.lines(session, steps.asking.as_ref(), body));
        let page = page.unwrap_or_default();
        let [area, panel] = body.split_foot(height(&page));
        // A lone picture would leave most of a large screen empty, so the panes are drawn too.
        let has_room = area.width >= ROOMY.0
            && area.height >= ROOMY.1
            && !course.is_some_and(|course| course.page().zoomed);
        match &self.front {
            Screen::Steps
                if !has_room
                    && course.is_some_and(|course| course.shows_picture(steps, session)) =>
            {
                pictures::picture(area, &*session.walk.story(eyes), steps.viewpoint.at)
            }
            Screen::Audit(screen) if self.hides_posterior() => pictures::clues(
                area,
                (&screen.audit, screen.giveaway()),
                &session.walk.labels.names,
            ),
            Screen::Steps => {
                let lesson_step = course.map(|course| course.page().at);
                steps::draw(area, steps, &*session.walk.story(eyes), lesson_step)
            }
            Screen::Workbench => self
                .workbench
                .iter()
                .for_each(|bench| workbench::draw(area, bench)),
            Screen::Audit(screen) => {
                let context = AuditContext {
                    is_in_lesson: course.is_some(),
                    ..AuditContext::of(&session.walk, eyes)
                };
                audit::draw(area, screen, &context)
            }
            Screen::Capacity(screen) => capacity::draw(area, screen),
        }
        panel.put(page);
        if let Some(overlay) = &self.overlay {
            overlay.draw(body);
        }
    }
}
