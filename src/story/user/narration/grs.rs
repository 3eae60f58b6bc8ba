//! The GRS step, told to the user.

use std::iter::zip;

use crate::engine::algebra::Symbol;
use crate::engine::algebra::polynomial::value_from_roots;
use crate::engine::protocol::problem::database::Names;
use crate::engine::protocol::problem::shape::Shape;
use crate::engine::schemes::parts::grs::GrsStep;
use crate::story::notation::formula::{Formula, Separator, phrase};
use crate::story::notation::{
    MAX_TERMS, equation, expanded, factor, factors, indexed, joined, symbols, vector,
};
use crate::story::steps::idea::Idea;
use crate::story::steps::note::Note;
use crate::story::steps::topic::{
    ALPHA, Chapter, DEMAND, POINTS, Phase, SUPER_MESSAGES, Topic, VECTORS,
};

pub const POLYNOMIAL: Topic = Topic::derived(
    "polynomial",
    Phase::Vectors,
    "p(x)",
    "The secret polynomial: the product of x - ω over the unwanted messages, so it is 0 exactly at their points.",
);

pub fn chapters(shape: Shape) -> Vec<Chapter> {
    let vectors = shape.super_messages();
    let chapters = [
        POINTS.chapter(1, 1),
        POLYNOMIAL.chapter(1, 1),
        ALPHA.chapter(shape.messages(), 1),
        VECTORS.chapter(vectors, vectors),
        SUPER_MESSAGES.chapter(vectors, vectors),
    ];
    if shape.unwanted() == 0 {
        return chapters.into();
    }
    let ideas: [&[Idea]; 5] = [
        &[Idea::Goal],
        &[Idea::Polynomial],
        &[Idea::Alpha, Idea::Mask],
        &[Idea::Vectors],
        &[Idea::DropOut],
    ];
    zip(chapters, ideas)
        .map(|(chapter, ideas)| chapter.told_as(ideas))
        .collect()
}

pub fn p_of(argument: impl Into<Formula>) -> Formula {
    Formula::from('p').of(argument)
}

impl GrsStep {
    /// The line of the points, p(x) or α. The lines of Q and X̂ are public, and written elsewhere.
    pub fn line(&self, topic: Topic, steps_done: usize) -> Formula {
        match topic {
            POINTS => Formula::from('ω').equals(symbols(&self.points)),
            POLYNOMIAL => p_of('x').equals(self.polynomial_text()),
            _ => {
                let known = |(message, &alpha): (usize, &Symbol)| {
                    if message < steps_done {
                        alpha.into()
                    } else {
                        Formula::Pending
                    }
                };
                Formula::from('α').equals(vector(self.vectors[0].iter().enumerate().map(known)))
            }
        }
    }

    /// The masks (the α outside W) if the topic is α, and nothing for any other topic.
    pub fn givens(&self, topic: Topic) -> Vec<Formula> {
        let outside = (0..self.points.len())
            .filter(|message| topic == ALPHA && !self.support.contains(message));
        outside
            .map(|message| indexed('α', message).equals(self.vectors[0][message]))
            .collect()
    }

    fn polynomial_text(&self) -> Formula {
        match self.roots[..] {
            [root] if root > 0 => factor('x'.into(), root),
            _ => expanded(self.field, &self.polynomial),
        }
    }

    pub fn note(&self, topic: Topic, step: usize, names: &Names) -> Note {
        match topic {
            POINTS => self.points_note(),
            POLYNOMIAL => self.polynomial_note(),
            ALPHA => self.alpha_note(step, names),
            _ => self.vector_note(step),
        }
    }

    fn points_note(&self) -> Note {
        let sentence = match self.combinations {
            1 => {
                "Each message gets its own number ω, called its point. The points are public, so they are chosen without looking at W."
            }
            _ => {
                "Each message gets its own number ω, called its point. Inside W, V fixes it (row 2 over row 1); the others are drawn from what is left."
            }
        };
        let points = self
            .points
            .iter()
            .enumerate()
            .map(|(message, point)| indexed('ω', message).equals(*point));
        Note::new("The points", sentence).showing(joined(Separator::Commas, points, MAX_TERMS))
    }

    fn polynomial_note(&self) -> Note {
        let sentence = match self.roots.is_empty() {
            true => {
                "p(x) has a root for each unwanted message. Here every message is wanted, so it is the constant 1."
            }
            false => {
                "The user builds a secret p(x) that is 0 at the point of every unwanted message. Its coefficients will make those messages cancel."
            }
        };
        let expanded = expanded(self.field, &self.polynomial);
        let factored = if self.roots.len() == 1 {
            self.polynomial_text()
        } else {
            factors('x'.into(), &self.roots)
        };
        Note::new("The polynomial", sentence)
            .showing(equation(self.field, [p_of('x'), factored, expanded]))
            .reading([DEMAND.line(self.combinations), POINTS.line(0)])
    }

    fn alpha_note(&self, message: usize, names: &Names) -> Note {
        let number = message + 1;
        let name = names.message(message);
        let alpha = self.vectors[0][message];
        let point = self.points[message];
        let title = indexed('α', message);
        let Ok(column) = self.support.binary_search(&message) else {
            let (how, arithmetic) = match self.masked {
                true => (
                    "is a random non-zero mask, which looks just like the others",
                    "drawn at random",
                ),
                false => (
                    "should be a random mask. Masks are OFF, so it is 1 and may stand out",
                    "with no mask",
                ),
            };
            let sentence = format!(
                "{name} is not wanted. p(ω{number}) = 0 will cancel it whatever {title} is, so {title} {how}."
            );
            return Note::new(&title, sentence)
                .showing(phrase![title.clone().equals(alpha), ", ", arithmetic])
                .reading([POLYNOMIAL.line(0)]);
        };
        let multiplier = self.multipliers[column];
        let value = value_from_roots(self.field, &self.roots, point);
        let at_point = p_of(indexed('ω', message));
        let formula = indexed('v', message).over(at_point.clone());
        let quotient = Formula::from(multiplier).over(value);
        let product = Formula::from(multiplier).times(self.field.inverse(value));
        let sentence = format!(
            "{name} is wanted with coefficient v{number} = {multiplier}. Decoding will multiply it by p(ω{number}), so the user divides by that now."
        );
        Note::new(&title, sentence)
            .showing(equation(self.field, [at_point, factors(point.into(), &self.roots), value.into()]))
            .showing(equation(self.field, [title.clone(), formula.clone(), quotient, product, alpha.into()]))
            .reading([DEMAND.line(0), POINTS.line(0), POLYNOMIAL.line(0)])
            .asking(
                format!(
                    "What is {title} = {formula}, with v{number} = {multiplier}, ω{number} = {point} and p(x) = {}?",
                    self.polynomial_text()
                ),
                alpha,
            )
    }

    fn vector_note(&self, power: usize) -> Note {
        let title = indexed('Q', power);
        let sentence = match power {
            0 => "The first list of weights for the servers is α itself. If V is random, every entry looks alike, wanted or not.".into(),
            _ => format!("{title} multiplies each α by its point to the power {power}. The points are no secret, so it tells a server nothing new about W. Nor does a 0 here: it comes from a point that is 0."),
        };
        let products =
            self.vectors[0]
                .iter()
                .zip(&self.points)
                .map(|(&alpha, &point)| match power {
                    0 => Formula::from(alpha),
                    1 => Formula::from(alpha).times(point),
                    _ => Formula::from(alpha).times(Formula::Power(Box::new(point.into()), power)),
                });
        let arithmetic = equation(
            self.field,
            [
                title.clone(),
                vector(products),
                symbols(&self.vectors[power]),
            ],
        );
        Note::new(title, sentence)
            .showing(arithmetic)
            .reading([POINTS.line(0), ALPHA.line(0)])
    }
}
