//! A student who has only the sheet. It reads the given values, and works out every blank by the
//! rules that the sheet states, with arithmetic of its own.

use std::collections::HashMap;
use std::iter::Peekable;
use std::str::Chars;

use itertools::Itertools;

type Vector = Vec<i64>;

#[derive(Default)]
pub struct Solver {
    pub q: i64,
    /// Each equation without a blank, by its left side.
    pub given: HashMap<String, String>,
    /// What is written as a list: messages, super-messages and functions by position, and the rest.
    pub lists: HashMap<String, Vector>,
    /// Each server's answers, by the number of the row.
    pub answers: HashMap<(usize, usize), i64>,
    /// The coefficients of p(x).
    pub polynomial: Vector,
    /// Whether a, b, c… are the functions, and not the messages.
    has_functions: bool,
}

pub fn numbers(text: &str) -> Vector {
    let words = text
        .split(['[', ']', '{', '}', ',', ';', ' '])
        .filter(|it| !["", "none"].contains(it));
    words
        .map(|it| {
            it.parse()
                .unwrap_or_else(|_| format!("{it}1").parse().expect(text))
        })
        .collect()
}

/// The number of the blank on a line, and the rest of the line.
pub fn numbered(line: &str) -> Option<(usize, &str)> {
    let (number, rest) = line.strip_prefix('(')?.split_once(") ")?;
    Some((number.parse().ok()?, rest))
}

/// The lines of its formulas, each cut at its equals signs.
pub fn equations(text: &str) -> Vec<Vec<&str>> {
    let lines = text
        .split("```text\n")
        .skip(1)
        .flat_map(|it| it.split("```").next().unwrap().lines());
    lines
        .map(|line| numbered(line).map_or(line, |it| it.1))
        .map(|line| line.split(" = ").collect_vec())
        .filter(|sides| sides.len() > 1)
        .collect()
}

/// The terms of a sum, each with its sign.
pub fn terms(sum: &str) -> Vec<(i64, &str)> {
    let mut signs = sum
        .match_indices(" + ")
        .chain(sum.match_indices(" - "))
        .sorted()
        .collect_vec();
    signs.push((sum.len(), ""));
    let (mut start, mut sign) = if sum.starts_with('-') {
        (1, -1)
    } else {
        (0, 1)
    };
    let term = |(end, next): (usize, &str)| {
        let term = (sign, &sum[start..end]);
        (start, sign) = (end + 3, if next == " - " { -1 } else { 1 });
        term
    };
    signs.into_iter().map(term).collect()
}

impl Solver {
    fn inverse(&self, value: i64) -> i64 {
        (1..self.q)
            .find(|it| (it * value).rem_euclid(self.q) == 1)
            .unwrap()
    }

    fn mix(&self, weights: &[i64], name: &str, first: usize) -> Vector {
        let term = |at: usize| {
            (first..)
                .zip(weights)
                .map(|(it, weight)| weight * self.lists[&format!("{name}{it}")][at])
                .sum::<i64>()
        };
        (0..self.lists["X1"].len())
            .map(|at| term(at).rem_euclid(self.q))
            .collect()
    }

    pub fn with_roots(&self, roots: impl Iterator<Item = i64>) -> Vector {
        roots.fold(vec![1], |p, root| {
            (0..=p.len())
                .map(|i| {
                    (i.checked_sub(1).map_or(0, |i| p[i]) - root * p.get(i).unwrap_or(&0))
                        .rem_euclid(self.q)
                })
                .collect()
        })
    }

    pub fn read(sheet: &str) -> Self {
        let size = |mark: &str| -> usize {
            sheet
                .split(mark)
                .nth(1)
                .unwrap()
                .chars()
                .take_while(char::is_ascii_digit)
                .collect::<String>()
                .parse()
                .unwrap()
        };
        let (k, d, l) = (size(" K="), size(" D="), size(" L="));
        let mut it = Self {
            q: size("\nq=") as i64,
            has_functions: sheet.contains("\nδ = "),
            ..Self::default()
        };
        let givens = equations(sheet)
            .into_iter()
            .filter(|sides| !sides.last().unwrap().contains('_'));
        it.given = givens
            .map(|sides| (sides[0].into(), sides[1].into()))
            .collect();
        let lists = it
            .given
            .iter()
            .filter(|(_, value)| value.starts_with(['[', '{']));
        it.lists = lists
            .map(|(name, value)| (name.clone(), numbers(value)))
            .collect();
        let suffixes = if l == 1 {
            vec![String::new()]
        } else {
            (1..=l).map(|it| it.to_string()).collect()
        };
        let weight = |row: &String, message: usize| {
            it.evaluate(&it.given[&format!("Z{row}")], &|name| {
                Some((name == format!("X{message}")).into())
            })
        };
        let demand: Vec<Vector> = suffixes
            .iter()
            .map(|row| (1..=k).map(|message| weight(row, message)).collect())
            .collect();
        for (row, weights) in suffixes.iter().zip(&demand) {
            let scale = it.inverse(*weights.iter().rfind(|it| **it != 0).unwrap());
            it.lists.insert(format!("Z{row}"), it.mix(weights, "X", 1));
            it.lists.insert(
                format!("Y{row}"),
                it.mix(&weights.iter().map(|it| it * scale).collect_vec(), "X", 1),
            );
        }
        let vectors = match it.lists.get("ω").cloned() {
            Some(points) => it.grs_step(&points, &demand[0], k - d + l),
            None if sheet.contains(") G1 = ") => it.echelon_form(demand, k - d),
            None => Vec::new(),
        };
        for (number, vector) in (1..).zip(vectors) {
            it.lists
                .insert(format!("X̂{number}"), it.mix(&vector, "X", 1));
            it.lists.insert(format!("Q{number}"), vector);
        }
        for ((number, set), scale) in (1..)
            .zip((0..k).combinations(d))
            .zip(it.lists.get("δ").cloned().unwrap_or_default())
        {
            let monic = it.with_roots(
                (0..k)
                    .filter(|m| !set.contains(m))
                    .map(|m| it.lists["ω"][m]),
            );
            let beta = monic.iter().map(|c| c * scale % it.q).collect_vec();
            it.lists.insert(format!("Y{number}"), it.mix(&beta, "X̂", 1));
            it.lists.insert(format!("β{number}"), beta);
        }
        it
    }

    fn grs_step(&mut self, points: &[i64], weights: &[i64], count: usize) -> Vec<Vector> {
        let (q, unwanted) = (
            self.q,
            (0..points.len())
                .filter(|&m| weights[m] == 0)
                .map(|m| points[m])
                .collect_vec(),
        );
        self.polynomial = self.with_roots(unwanted.iter().copied());
        let alpha = |m: usize| match weights[m] {
            0 => self.given[&format!("α{}", m + 1)].parse().unwrap(),
            v => v * self.inverse(unwanted.iter().map(|root| points[m] - root).product()) % q,
        };
        let alphas = (0..points.len()).map(alpha).collect_vec();
        self.lists.insert("α".into(), alphas.clone());
        let next = |last: &Vector| Some(last.iter().zip(points).map(|(a, w)| a * w % q).collect());
        std::iter::successors(Some(alphas), next)
            .take(count)
            .collect()
    }

    fn echelon_form(&mut self, mut rows: Vec<Vector>, powers: usize) -> Vec<Vector> {
        let (q, width) = (self.q, rows[0].len());
        rows.extend(
            (0..powers as u32).map(|power| (0..width as i64).map(|x| x.pow(power) % q).collect()),
        );
        self.lists.extend(
            (1..)
                .zip(&rows)
                .map(|(number, row)| (format!("G{number}"), row.clone())),
        );
        let mut done = 0;
        for column in 0..width {
            let Some(found) = (done..rows.len()).find(|&row| rows[row][column] != 0) else {
                continue;
            };
            rows.swap(done, found);
            let pivot = rows[done]
                .iter()
                .map(|it| it * self.inverse(rows[done][column]) % q)
                .collect_vec();
            rows.iter_mut().for_each(|row| {
                *row = row
                    .iter()
                    .zip(&pivot)
                    .map(|(a, b)| (a - row[column] * b).rem_euclid(q))
                    .collect()
            });
            (rows[done], done) = (pivot, done + 1);
        }
        rows
    }

    /// Works out a w from its definition. Each server has its own.
    pub fn define(&mut self, name: &str, sum: &str) {
        let entry = |at: usize| self.evaluate(sum, &|name| Some(self.lists[name][at]));
        let vector = (0..self.lists["X1"].len()).map(entry).collect();
        self.lists.insert(name.into(), vector);
    }

    /// The row of these letters, by the rule that the sheet states.
    pub fn by_rule(&self, letters: &str, wanted: char) -> String {
        let term = |(place, letter): (usize, char)| {
            let name = letters.replace(letter, "");
            let (position, flips) = match name.find(wanted) {
                Some(before) => (format!("old [{}]", name.replace(wanted, "")), before == 1),
                None => (format!("[{name}]"), false),
            };
            let signs = if place == 0 {
                ["", "-"]
            } else {
                [" + ", " - "]
            };
            format!(
                "{}{letter}{}",
                signs[(place + usize::from(flips)) % 2],
                self.given[&position]
            )
        };
        letters.chars().enumerate().map(term).collect()
    }

    /// The values of the polynomial of this degree that most of the answers lie on.
    pub fn mended(&self, said: &[Option<i64>], degree: usize) -> Vector {
        let values = |coefficients: Vector| {
            let at = |x: usize| {
                coefficients
                    .iter()
                    .fold(0, |sum, it| (sum * x as i64 + it) % self.q)
            };
            (0..said.len()).map(at).collect_vec()
        };
        let agreeing = |values: &Vector| {
            values
                .iter()
                .zip(said)
                .filter(|(a, b)| Some(**a) == **b)
                .count()
        };
        let all = (0..=degree).map(|_| 0..self.q).multi_cartesian_product();
        all.map(values)
            .max_set_by_key(agreeing)
            .into_iter()
            .exactly_one()
            .unwrap()
    }

    /// The position, from 0, of a shuffled symbol, or of the one weight in a vector u.
    pub fn place(&self, symbol: &str) -> usize {
        if let Some(vector) = symbol.split(['(', ')']).nth(1) {
            return self.lists[vector]
                .iter()
                .positions(|&it| it != 0)
                .exactly_one()
                .ok()
                .unwrap();
        }
        let own = format!("π{}", symbol.as_bytes()[0] - b'a' + 1);
        let order = self.lists.get("π").unwrap_or_else(|| &self.lists[&own]);
        order[symbol[1..].parse::<usize>().unwrap() - 1] as usize - 1
    }

    /// A formula's value. A bare list, such as X̂1, stands for its symbol at this place.
    pub fn value(&self, formula: &str, at: usize) -> i64 {
        self.evaluate(formula, &|name| Some(self.atom(name, at)))
    }

    fn atom(&self, name: &str, at: usize) -> i64 {
        let list = |name: &str| {
            self.lists
                .get(name)
                .unwrap_or_else(|| panic!("the sheet does not give {name}"))
        };
        let parts = name
            .split(['[', ']', '(', ')', '·'])
            .filter(|it| !it.is_empty())
            .collect_vec();
        match parts[..] {
            [noise, "X"] => {
                let count = (1..)
                    .take_while(|m| self.lists.contains_key(&format!("X{m}")))
                    .count();
                list(noise)
                    .iter()
                    .enumerate()
                    .map(|(place, h)| h * list(&format!("X{}", place % count + 1))[place / count])
                    .sum()
            }
            [whole, _] if name.contains("·[") => list(whole)
                .iter()
                .zip(numbers(parts[1]))
                .map(|(a, b)| a * b)
                .sum(),
            [whole, part] => match part.parse::<usize>() {
                Ok(position) => list(whole)[position - 1],
                Err(_) => list(whole).iter().zip(list(part)).map(|(a, b)| a * b).sum(),
            },
            _ if name.starts_with('S') => {
                let (server, row) = name[1..].split_once('@').unwrap_or((&name[1..], "1"));
                self.answers[&(server.parse().unwrap(), row.parse().unwrap())]
            }
            _ if name.starts_with(|it: char| it.is_ascii_lowercase()) => {
                let (letter, index) = (
                    name.as_bytes()[0] - b'a' + 1,
                    name[1..].parse::<usize>().unwrap() - 1,
                );
                match self.has_functions {
                    true => {
                        list("σ")[index]
                            * list(&format!("Y{letter}"))[list("π")[index] as usize - 1]
                    }
                    false => {
                        list(&format!("X{letter}"))[list(&format!("π{letter}"))[index] as usize - 1]
                    }
                }
            }
            _ => list(name)[at],
        }
    }

    pub fn evaluate(&self, formula: &str, atom: &dyn Fn(&str) -> Option<i64>) -> i64 {
        // The spaces that are left are those inside vectors.
        let tight = formula
            .replace(" row ", "@")
            .replace(" + ", "+")
            .replace(" - ", "-");
        sum(&mut tight.chars().peekable(), atom).rem_euclid(self.q)
    }
}

fn sum(text: &mut Peekable<Chars>, atom: &dyn Fn(&str) -> Option<i64>) -> i64 {
    let mut total = 0;
    while text.peek().is_some_and(|it| *it != ')') {
        let sign = if text.next_if(|it| "+-".contains(*it)) == Some('-') {
            -1
        } else {
            1
        };
        let digits: String = text.peeking_take_while(char::is_ascii_digit).collect();
        text.next_if_eq(&'·');
        let factor = if text.next_if_eq(&'(').is_some() {
            (sum(text, atom), text.next()).0
        } else {
            let mut name: String = text.peeking_take_while(|it| !"+-)".contains(*it)).collect();
            name.extend(name.contains('(').then(|| text.next()).flatten());
            if name.is_empty() {
                1
            } else {
                atom(&name).unwrap()
            }
        };
        total += sign * digits.parse().unwrap_or(1) * factor;
    }
    total
}
