//! The question that a page's keys ask for.

use std::ops::Range;

use toml::Spanned;

use super::compiler::Compiler;
use super::facts::Facts;
use super::keys::PageKeys;
use super::page::Withheld;
use super::questions;
use super::quiz::{Expected, MAX_OFFERS, Offer, Quiz};
use crate::error::{Result, Subject, refuse, require};
use crate::story::Story;

impl Compiler<'_> {
    pub fn question(
        &self,
        page: Range<usize>,
        keys: &PageKeys,
        facts: &Facts,
        story: &dyn Story,
        at: usize,
    ) -> Result<(Option<Quiz>, Withheld)> {
        let filled =
            |key: &Option<Spanned<String>>| self.read(key, |template| facts.fill(template));
        let (ask, hint, why) = (filled(&keys.ask)?, filled(&keys.hint)?, filled(&keys.why)?);
        let [predict, leak] =
            [&keys.predict, &keys.leak].map(|key| key.as_ref().filter(|key| *key.get_ref()));
        let options = keys.options.as_ref().zip(keys.correct.as_ref());
        let is_paired = keys.options.is_some() == keys.correct.is_some();
        let (quiz, withheld) = match (&ask, predict, &keys.answer, options, &keys.cancel, leak) {
            (None, None, None, None, None, None) if is_paired => {
                return Ok((None, Withheld::Nothing));
            }
            (None, Some(predict), None, None, None, None) => {
                let quiz = Quiz::of_step(story.note(at), story.setting().field);
                let refusal = "this step has no short sum to predict; choose an alpha, answer, restore, decode or assemble step";
                (
                    self.blame(predict.span(), || {
                        quiz.ok_or_else(|| Subject::Data.error(refusal))
                    })?,
                    Withheld::Step,
                )
            }
            (Some(_), None, Some(answer), None, None, None) if is_paired => {
                let (answer, field) =
                    self.blame(answer.span(), || facts.answer(answer.get_ref()))?;
                let number = if keys.fraction {
                    Expected::Fraction
                } else {
                    Expected::Number
                };
                let expected = field.map_or(number, Expected::Symbol);
                (
                    Quiz {
                        prompt: String::new(),
                        answer,
                        expected,
                        hint: None,
                        worked: Vec::new(),
                    },
                    Withheld::Nothing,
                )
            }
            (Some(_), None, None, Some((options, correct)), None, None) => {
                (self.choice(options, correct, facts)?, Withheld::Nothing)
            }
            (_, None, None, None, Some(cancel), None) => {
                let [server, row] = cancel.get_ref().map(|number| number.wrapping_sub(1));
                (
                    self.blame(cancel.span(), || {
                        questions::cancelling(&*facts.story(), at, server, row)
                    })?,
                    Withheld::Nothing,
                )
            }
            (_, None, None, None, None, Some(leak)) => {
                let quiz = || {
                    questions::leaked(
                        &*facts.audit()?,
                        facts.names(),
                        keys.expects_small == Some(true),
                    )
                };
                (self.blame(leak.span(), quiz)?, Withheld::Posterior)
            }
            _ => {
                let kinds = "predict; ask and answer; ask, options and correct; cancel; or leak";
                return self.blame(page, || {
                    refuse!(Data, "a page has at most one question, made of {kinds}")
                });
            }
        };
        // A predicted step shows its own arithmetic.
        let worked = match why.filter(|_| withheld != Withheld::Step) {
            Some(why) => vec![why],
            None => quiz.worked,
        };
        Ok((
            Some(Quiz {
                prompt: ask.unwrap_or(quiz.prompt),
                hint: hint.or(quiz.hint),
                worked,
                ..quiz
            }),
            withheld,
        ))
    }

    fn choice(
        &self,
        options: &Spanned<Vec<String>>,
        correct: &Spanned<usize>,
        facts: &Facts,
    ) -> Result<Quiz> {
        let texts: Vec<String> = self.blame(options.span(), || {
            require!(
                (2..=MAX_OFFERS).contains(&options.get_ref().len()),
                Data,
                "a question has 2 to {MAX_OFFERS} options"
            );
            options
                .get_ref()
                .iter()
                .map(|option| facts.fill(option))
                .collect()
        })?;
        let right = self.blame(correct.span(), || {
            let right = texts.get(correct.get_ref().wrapping_sub(1));
            right.ok_or_else(|| {
                Subject::Data.error(format!(
                    "correct is the number of the right option, from 1 to {}",
                    texts.len()
                ))
            })
        })?;
        // Under some seed two options may come out the same.
        let offer = |text: &String| Offer {
            text: text.clone(),
            is_right: text == right,
            ..Offer::default()
        };
        Ok(Quiz::of_offers(
            String::new(),
            texts.iter().map(offer).collect(),
        ))
    }
}
