//! A student's progress through one lesson.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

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

    pub fn answered(&self) -> usize {
        self.right.len() + self.missed.len()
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
