//! The question that a page's keys ask for.

use std::ops::Range;

use toml::Spanned;

use super::keys::PageKeys;
use super::page::Withheld;
use super::page_reader::PageReader;
use super::placeholders::Placeholders;
use super::questions;
use super::quiz::{AnswerOption, Expected, MAX_OFFERS, Quiz};
use crate::engine::error::{Result, Subject, refuse, require};
use crate::engine::protocol::random::{RandomStream, Seed, Stream};
use crate::scenario::FormatDefaults;
use crate::story::Story;

/// All that a question is made from.
struct PageSource<'a> {
    reader: &'a PageReader<'a>,
    keys: &'a PageKeys,
    placeholders: &'a Placeholders<'a>,
    story: &'a dyn Story,
    at: usize,
    span: Range<usize>,
    /// The page's number, from 1.
    number: usize,
}

/// Reads one kind of question from a page, or returns `None` if the page lacks its keys.
type ReadQuestion = fn(&PageSource) -> Option<Result<Quiz>>;

/// The kinds of question. Each has whether `ask` is needed (`Some(true)`), forbidden or optional
/// (`None`), what is hidden until the question is answered, and its reader.
const KINDS: [(Option<bool>, Withheld, ReadQuestion); 7] = [
    (Some(false), Withheld::Step, predict),
    (Some(true), Withheld::Nothing, number),
    (Some(true), Withheld::Nothing, choice),
    (None, Withheld::Nothing, cancel),
    (None, Withheld::Nothing, build_q),
    (None, Withheld::Nothing, build_twin),
    (None, Withheld::Posterior, leak),
];

fn predict(page: &PageSource) -> Option<Result<Quiz>> {
    let key = page.keys.predict.as_ref().filter(|key| *key.get_ref())?;
    let refusal = "this step has no short sum to predict; choose an alpha, answer, restore, decode or assemble step";
    let quiz = Quiz::of_step(page.story.note(page.at), page.story.setting().field);
    Some(page.reader.at_span(key.span(), || {
        quiz.ok_or_else(|| Subject::Data.error(refusal))
    }))
}

fn number(page: &PageSource) -> Option<Result<Quiz>> {
    let key = page.keys.answer.as_ref()?;
    Some(page.reader.at_span(key.span(), || {
        let template = match key.get_ref() {
            toml::Value::String(template) => template.clone(),
            toml::Value::Integer(number) => number.to_string(),
            // The file's own digits say how far the answer is rounded.
            toml::Value::Float(_) => page.reader.text[key.span()].replace('_', ""),
            _ => refuse!(Data, "answer is a number, or text such as \"2/3\""),
        };
        let is_symbol = page.keys.mod_q || page.placeholders.is_symbol(&template);
        let expected = match (is_symbol, page.keys.fraction) {
            (true, _) => Expected::Symbol(page.story.setting().field),
            (false, true) => Expected::Fraction,
            (false, false) => Expected::Number,
        };
        Quiz::of_number(&page.placeholders.fill(&template)?, expected)
    }))
}

fn choice(page: &PageSource) -> Option<Result<Quiz>> {
    let (options, correct) = page.keys.options.as_ref().zip(page.keys.correct.as_ref())?;
    let mut quiz = page.reader.choice(options, correct, page.placeholders);
    // The options of an older file may refer to each other's places.
    if let Ok(Expected::Choice(offers)) = quiz.as_mut().map(|quiz| &mut quiz.expected)
        && page.reader.defaults >= FormatDefaults::Third
        && !page.keys.keep_order
    {
        shuffle(offers, page.placeholders.seed(), page.number);
    }
    Some(quiz)
}

/// Shuffles a page's options by its run's seed. Page `number` takes that many draws, as pages share a run.
fn shuffle(offers: &mut Vec<AnswerOption>, seed: Seed, number: usize) {
    let mut stream = RandomStream::new(seed, Stream::Options);
    let orders = std::iter::repeat_with(|| stream.permutation(offers.len()));
    if let Some(order) = orders.take(number).last() {
        *offers = order
            .iter()
            .map(|&place| offers[place as usize].clone())
            .collect();
    }
}

fn cancel(page: &PageSource) -> Option<Result<Quiz>> {
    let read = |place: &[usize; 2]| {
        let [server, row] = place.map(|number| number.wrapping_sub(1));
        questions::cancelling(&*page.placeholders.story(), page.at, server, row)
    };
    page.reader.read(&page.keys.cancel, read).transpose()
}

fn build_q(page: &PageSource) -> Option<Result<Quiz>> {
    let read = |demand: &String| questions::own_vectors(page.story.setting(), demand);
    page.reader.read(&page.keys.build_q, read).transpose()
}

fn build_twin(page: &PageSource) -> Option<Result<Quiz>> {
    let read = |numbers: &Vec<usize>| {
        questions::twin(
            page.placeholders.observation(),
            numbers,
            page.reader.progress,
        )
    };
    page.reader.read(&page.keys.build_twin, read).transpose()
}

fn leak(page: &PageSource) -> Option<Result<Quiz>> {
    let key = page.keys.leak.as_ref().filter(|key| *key.get_ref())?;
    let expects_small = page.keys.expects_small == Some(true);
    Some(page.reader.at_span(key.span(), || {
        questions::leaked(
            &*page.placeholders.audit()?,
            page.placeholders.names(),
            expects_small,
        )
    }))
}

impl PageReader<'_> {
    pub fn question(
        &self,
        (number, page): (usize, Range<usize>),
        keys: &PageKeys,
        placeholders: &Placeholders,
        story: &dyn Story,
        at: usize,
    ) -> Result<(Option<Quiz>, Withheld)> {
        let filled = |key: &Option<Spanned<String>>| {
            let fill = |key: &Spanned<String>| self.fill(key.span(), key.get_ref(), placeholders);
            key.as_ref().map(fill).transpose()
        };
        let (ask, hint, why) = (filled(&keys.ask)?, filled(&keys.hint)?, filled(&keys.why)?);
        let page = PageSource {
            reader: self,
            keys,
            placeholders,
            story,
            at,
            span: page,
            number,
        };
        let mut asked = KINDS
            .iter()
            .filter_map(|(wording, withheld, read)| Some((*wording, *withheld, read(&page)?)));
        let is_paired = keys.options.is_some() == keys.correct.is_some();
        let (quiz, withheld) = match (asked.next(), asked.next()) {
            (None, _) if is_paired && ask.is_none() => return Ok((None, Withheld::Nothing)),
            (Some((wording, withheld, quiz)), None)
                if is_paired && wording.is_none_or(|needed| needed == ask.is_some()) =>
            {
                (quiz?, withheld)
            }
            _ => {
                let kinds = "predict; ask and answer; ask, options and correct; cancel; build_q; build_twin; or leak";
                return self.at_span(page.span, || {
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
        placeholders: &Placeholders,
    ) -> Result<Quiz> {
        self.at_span(options.span(), || {
            require!(
                (2..=MAX_OFFERS).contains(&options.get_ref().len()),
                Data,
                "a question has 2 to {MAX_OFFERS} options"
            );
            Ok(())
        })?;
        let fill = |option: &String| {
            let text = self.fill(options.span(), option, placeholders);
            text.map(|text| text.replace('\n', " "))
        };
        let texts: Vec<String> = options.get_ref().iter().map(fill).collect::<Result<_>>()?;
        let right = self.at_span(correct.span(), || {
            let right = texts.get(correct.get_ref().wrapping_sub(1));
            right.ok_or_else(|| {
                Subject::Data.error(format!(
                    "correct is the number of the right option, from 1 to {}",
                    texts.len()
                ))
            })
        })?;
        // Under some seed two options may come out the same.
        let offer = |text: &String| AnswerOption {
            text: text.clone(),
            is_right: text == right,
            ..AnswerOption::default()
        };
        Ok(Quiz::of_offers(
            String::new(),
            texts.iter().map(offer).collect(),
        ))
    }
}
