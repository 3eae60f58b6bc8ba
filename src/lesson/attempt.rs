//! A student's progress through one lesson.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use crate::engine::wording::counted;

/// A student's progress through one lesson. Pages count from 1.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Attempt {
    /// The page at which the lesson resumes.
    pub page: usize,
    /// The pages whose question was answered right first time. Other answered pages are `missed`.
    pub right: BTreeSet<usize>,
    pub(super) missed: BTreeSet<usize>,
    /// The pages whose question was left open after a wrong answer.
    pub tried: BTreeSet<usize>,
    /// How many questions that the lesson no longer has were right first time, and how many missed.
    #[serde(skip_serializing_if = "is_zero")]
    pub(super) retired_right: usize,
    #[serde(skip_serializing_if = "is_zero")]
    pub(super) retired_missed: usize,
}

fn is_zero(count: &usize) -> bool {
    *count == 0
}

impl Attempt {
    /// Those of the pages with `questions` that are still to be answered.
    pub fn unanswered(&self, questions: &[usize]) -> Vec<usize> {
        let pages = questions.iter().copied();
        pages.filter(|&page| !self.has_answered(page)).collect()
    }

    pub fn has_answered(&self, page: usize) -> bool {
        self.right.contains(&page) || self.missed.contains(&page)
    }

    /// How many questions were right first time, and how many were answered.
    pub fn score(&self) -> (usize, usize) {
        let right = self.right.len().saturating_add(self.retired_right);
        let missed = self.missed.len().saturating_add(self.retired_missed);
        (right, right.saturating_add(missed))
    }

    /// The sentence that ends a lesson whose pages with `questions` must be answered.
    pub fn verdict(&self, questions: &[usize]) -> String {
        let (right, answered) = self.score();
        let score = format!("{right} of {answered} right first time");
        match (self.unanswered(questions).len(), answered) {
            (0, 0) => "Lesson finished.".into(),
            (0, _) => format!("Lesson finished, with {score}."),
            (open, 0) => format!("That is the end, with {} to go.", counted(open, "question")),
            (open, _) => format!(
                "That is the end, with {score}, and {} to go.",
                counted(open, "question")
            ),
        }
    }

    /// Takes in what another explorer has stored. Its page and its first answers stand.
    pub fn merge(&mut self, stored: Self) {
        let own = std::mem::replace(self, stored);
        for &page in &own.right {
            self.answer(page, true);
        }
        for &page in &own.missed {
            self.answer(page, false);
        }
        let tried: Vec<usize> = self.unanswered(&Vec::from_iter(own.tried));
        self.tried.extend(tried);
    }

    /// Records whether a page's question was right at once. Only its first answer counts.
    pub fn answer(&mut self, page: usize, at_once: bool) {
        let was_tried = self.tried.remove(&page);
        match at_once && !was_tried {
            _ if self.has_answered(page) => {}
            true => _ = self.right.insert(page),
            false => _ = self.missed.insert(page),
        }
    }
}
