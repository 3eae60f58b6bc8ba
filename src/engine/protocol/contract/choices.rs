//! The user's random choices. They are drawn first, so that a scheme itself is deterministic.

use itertools::Itertools;

use crate::engine::algebra::subsets::complement;
use crate::engine::algebra::{Field, Matrix, Symbol};
use crate::engine::error::{Result, Subject, require};
use crate::engine::progress::Progress;
use crate::engine::protocol::exchange::safeguard::Safeguard;
use crate::engine::protocol::exchange::setting::Setting;
use crate::engine::protocol::problem::demand::Demand;
use crate::engine::protocol::random::{RandomStream, Seeds, Stream};

/// Choices fixed in advance, as a scenario writes them. Positions start at 1.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Pins {
    /// The points ω, for all K messages.
    pub points: Option<Vec<Symbol>>,
    /// The masks α, for the messages outside W.
    pub masks: Option<Vec<Symbol>>,
    /// The scales δ, one for each function.
    pub scales: Option<Vec<Symbol>>,
    /// The permutations π of the block, with positions from 1.
    pub shuffles: Option<Vec<Vec<u32>>>,
    /// The signs σ, each +1 or −1, one for each index of the block.
    pub signs: Option<Vec<i8>>,
    pub matrices: Option<Vec<Vec<Vec<Symbol>>>>,
    /// The parts into which the messages outside W are cut, with messages from 1.
    pub parts: Option<Vec<Vec<usize>>>,
}

/// Which choices a scheme builds from.
#[derive(Clone, Copy, Debug, Default)]
pub struct Needs {
    /// Whether the scheme needs the points and masks of the GRS step.
    pub grs: bool,
    pub scales: usize,
    pub shuffles: usize,
    pub signs: bool,
    /// How many invertible block × block matrices to draw.
    pub invertible_matrices: usize,
    /// How many uniform K × block matrices to draw.
    pub uniform_matrices: usize,
    /// Whether the messages are cut into parts of D, of which W is one.
    pub parts: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Choices {
    pub points: Vec<Symbol>,
    pub masks: Vec<Symbol>,
    pub scales: Vec<Symbol>,
    pub shuffles: Vec<Shuffle>,
    pub signs: Vec<i8>,
    pub matrices: Vec<Matrix>,
    /// The inverse of each of `matrices`, or empty if those need not be invertible.
    pub inverses: Vec<Matrix>,
    /// The parts, each sorted. They go by their smallest members, so W's place says nothing.
    pub parts: Vec<Vec<usize>>,
}

/// A permutation π, from the user's secret indices to real positions in the block.
#[derive(Clone, Debug)]
pub struct Shuffle {
    positions: Vec<u32>,
    indices: Vec<u32>,
}

impl Shuffle {
    /// The shuffle with π(i) = `positions[i]`, or `None` if that is not a permutation.
    fn new(positions: Vec<u32>) -> Option<Self> {
        let mut indices = vec![u32::MAX; positions.len()];
        for (index, &position) in positions.iter().enumerate() {
            *indices.get_mut(position as usize)? = index as u32;
        }
        (!indices.contains(&u32::MAX)).then_some(Self { positions, indices })
    }

    pub fn position(&self, index: usize) -> usize {
        self.positions[index] as usize
    }

    pub fn positions(&self) -> &[u32] {
        &self.positions
    }

    pub fn index(&self, position: usize) -> usize {
        self.indices[position] as usize
    }
}

/// Draws a scheme's random choices. A pin replaces a draw; a safeguard that is off overrides both.
pub struct ChoiceSource<'a> {
    pub setting: &'a Setting,
    pub pins: &'a Pins,
    pub seeds: Seeds,
}

impl ChoiceSource<'_> {
    pub fn draw(&self, needs: Needs, demand: &Demand, progress: &Progress) -> Result<Choices> {
        let mut choices = Choices::default();
        if needs.grs {
            choices.points = self.points(demand)?;
            let count = self.setting.shape.unwanted();
            choices.masks = match self.setting.lacks(Safeguard::Masks) {
                true => vec![1; count],
                false => self.non_zero("masks", &self.pins.masks, count, Stream::Masks)?,
            };
        }
        if needs.scales > 0 {
            choices.scales =
                self.non_zero("scales", &self.pins.scales, needs.scales, Stream::Scales)?;
        }
        if needs.shuffles > 0 {
            choices.shuffles = self.shuffles(needs.shuffles)?;
        }
        if needs.signs {
            choices.signs = self.signs()?;
        }
        if needs.parts {
            choices.parts = self.parts(demand.support())?;
        }
        self.matrices(needs, &mut choices, progress)?;
        Ok(choices)
    }

    fn field(&self) -> Field {
        self.setting.field
    }

    fn points(&self, demand: &Demand) -> Result<Vec<Symbol>> {
        let (messages, modulus) = (self.setting.shape.messages(), self.field().modulus());
        let fixed = demand.grs_form().and_then(|form| form.points.as_deref());
        if let Some(points) = &self.pins.points {
            require!(
                points.len() == messages
                    && points.iter().all_unique()
                    && points.iter().all(|&point| point < modulus),
                Randomness,
                "the pinned points must be {messages} different symbols below q = {modulus}"
            );
            require!(
                fixed.is_none_or(|fixed| demand
                    .support()
                    .iter()
                    .map(|&member| &points[member])
                    .eq(fixed)),
                Randomness,
                "the pinned points differ from those that V fixes inside W; change or remove them"
            );
            return Ok(points.clone());
        }
        // At L = 1 the points are public, so they must not depend on W.
        let Some(fixed) = fixed else {
            return Ok((0..messages as u64).collect());
        };
        let outside = complement(demand.support(), messages);
        let drawn = RandomStream::new(self.seeds.vectors, Stream::Points).distinct(
            modulus,
            outside.len(),
            fixed,
        );
        let placed = demand
            .support()
            .iter()
            .zip(fixed)
            .merge(outside.iter().zip(&drawn));
        Ok(placed.map(|(_, &point)| point).collect())
    }

    /// Cuts the messages into `support` and uniformly random parts of its size.
    fn parts(&self, support: &[usize]) -> Result<Vec<Vec<usize>>> {
        let size = support.len();
        let outside = complement(support, self.setting.shape.messages());
        let mut parts: Vec<Vec<usize>> = match &self.pins.parts {
            Some(pinned) => pinned
                .iter()
                .map(|part| part.iter().map(|number| number.wrapping_sub(1)).collect())
                .collect(),
            None => RandomStream::new(self.seeds.parts, Stream::Parts)
                .permutation(outside.len())
                .chunks(size)
                .map(|places| {
                    places
                        .iter()
                        .map(|&place| outside[place as usize])
                        .collect()
                })
                .collect(),
        };
        require!(
            parts.iter().all(|part| part.len() == size)
                && parts.iter().flatten().sorted().eq(&outside),
            Randomness,
            "the pinned parts must be lists of D = {size}, with each message outside W in just one"
        );
        parts.push(support.to_vec());
        parts.iter_mut().for_each(|part| part.sort_unstable());
        parts.sort_unstable();
        Ok(parts)
    }

    fn non_zero(
        &self,
        name: &str,
        pin: &Option<Vec<Symbol>>,
        count: usize,
        stream: Stream,
    ) -> Result<Vec<Symbol>> {
        let Some(symbols) = pin else {
            return Ok(RandomStream::new(self.seeds.vectors, stream).non_zero(self.field(), count));
        };
        let largest = self.field().modulus() - 1;
        require!(
            symbols.len() == count && symbols.iter().all(|symbol| (1..=largest).contains(symbol)),
            Randomness,
            "the pinned {name} must be a list of {count}, each from 1 to {largest}"
        );
        Ok(symbols.clone())
    }

    fn shuffles(&self, count: usize) -> Result<Vec<Shuffle>> {
        let block = self.setting.block_length;
        let mut random = RandomStream::new(self.seeds.slots, Stream::Shuffles);
        let orders: Vec<Vec<u32>> = match &self.pins.shuffles {
            _ if self.setting.lacks(Safeguard::Shuffle) => vec![(0..block as u32).collect(); count],
            Some(orders) => orders
                .iter()
                .map(|order| {
                    order
                        .iter()
                        .map(|position| position.wrapping_sub(1))
                        .collect()
                })
                .collect(),
            None => (0..count).map(|_| random.permutation(block)).collect(),
        };
        let well_sized = orders.len() == count && orders.iter().all(|order| order.len() == block);
        orders
            .into_iter()
            .map(Shuffle::new)
            .collect::<Option<_>>()
            .filter(|_| well_sized)
            .ok_or_else(|| {
                Subject::Randomness.error(format!(
                    "the pinned shuffles must be a list of {count}, each an order of 1 to {block}"
                ))
            })
    }

    fn signs(&self) -> Result<Vec<i8>> {
        let block = self.setting.block_length;
        let mut random = RandomStream::new(self.seeds.slots, Stream::Signs);
        let signs = match &self.pins.signs {
            _ if self.setting.lacks(Safeguard::Signs) => vec![1; block],
            Some(signs) => signs.clone(),
            None => (0..block).map(|_| 1 - 2 * random.below(2) as i8).collect(),
        };
        require!(
            signs.len() == block && signs.iter().all(|sign| sign.unsigned_abs() == 1),
            Randomness,
            "the pinned signs must be a list of {block}, each 1 or -1"
        );
        Ok(signs)
    }

    fn matrices(&self, needs: Needs, choices: &mut Choices, progress: &Progress) -> Result<()> {
        let (width, modulus) = (self.setting.block_length, self.field().modulus());
        let invertible = needs.invertible_matrices > 0;
        let (count, height) = match invertible {
            true => (needs.invertible_matrices, width),
            false => (needs.uniform_matrices, self.setting.shape.messages()),
        };
        let pinned = self.pins.matrices.as_ref().filter(|_| count > 0);
        let fits = |rows: &Vec<Vec<Symbol>>| {
            rows.len() == height
                && rows
                    .iter()
                    .all(|row| row.len() == width && row.iter().all(|&entry| entry < modulus))
        };
        require!(
            pinned.is_none_or(|matrices| matrices.len() == count && matrices.iter().all(fits)),
            Randomness,
            "the pinned matrices must be a list of {count}, each {height} rows of {width} symbols below q = {modulus}"
        );
        let mut random = RandomStream::new(self.seeds.slots, Stream::Matrices);
        while choices.matrices.len() < count {
            let matrix = match pinned {
                Some(matrices) => Matrix::from_rows(&matrices[choices.matrices.len()]),
                None => Matrix::from_fn(height, width, |_, _| random.below(modulus)),
            };
            if invertible {
                // Drawing again until it inverts is exactly uniform over the invertible matrices.
                let Some(inverse) = matrix.inverse(self.field(), progress)? else {
                    require!(
                        pinned.is_none(),
                        Randomness,
                        "a pinned matrix has no inverse mod {modulus}; change a row"
                    );
                    continue;
                };
                choices.inverses.push(inverse);
            }
            choices.matrices.push(matrix);
        }
        Ok(())
    }
}
