//! Counting, ranking and naming subsets, always in lexicographic order.

use num_bigint::BigUint;

pub fn binomial(pool: usize, chosen: usize) -> BigUint {
    if chosen > pool {
        return BigUint::ZERO;
    }
    (0..chosen.min(pool - chosen)).fold(1u8.into(), |count, index| {
        count * (pool - index) / (index + 1)
    })
}

/// ln C(pool, chosen), for sizes too large to count.
pub fn ln_binomial(pool: f64, chosen: f64) -> f64 {
    if chosen > pool {
        return f64::NEG_INFINITY;
    }
    libm::lgamma(pool + 1.0) - libm::lgamma(chosen + 1.0) - libm::lgamma(pool - chosen + 1.0)
}

/// C(pool, chosen), exact below 10^11 or so, and infinite past the range of `f64`.
pub fn rough_binomial(pool: usize, chosen: usize) -> f64 {
    (0..chosen.min(pool - chosen)).fold(1.0, |count, index| {
        count * (pool - index) as f64 / (index + 1) as f64
    })
}

/// The members of `0..pool` that the sorted list lacks.
pub fn complement(members: &[usize], pool: usize) -> Vec<usize> {
    let mut members = members.iter().peekable();
    (0..pool)
        .filter(|index| members.next_if_eq(&index).is_none())
        .collect()
}

/// The index, from 0, of a sorted list among the subsets of `0..pool` of its size.
pub fn rank(members: &[usize], pool: usize) -> usize {
    let count = |pool: usize, chosen: usize| {
        if chosen > pool {
            0
        } else {
            rough_binomial(pool, chosen) as usize
        }
    };
    let later: usize = (members.iter().enumerate())
        .map(|(place, &member)| count(pool - 1 - member, members.len() - place))
        .sum();
    count(pool, members.len()) - 1 - later
}

/// The inverse of [`rank`].
pub fn unrank(mut rank: usize, pool: usize, size: usize) -> Vec<usize> {
    let mut members = Vec::with_capacity(size);
    for next in 0..pool {
        if members.len() == size {
            break;
        }
        let starting_here = rough_binomial(pool - 1 - next, size - 1 - members.len()) as usize;
        if rank < starting_here {
            members.push(next)
        } else {
            rank -= starting_here
        }
    }
    members
}

/// A subset of the functions, as the stages use it. With several servers the pool is at most about
/// twenty, so a bit set will do. One server allows a large pool, but no subset of two members.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Subset {
    Bits(u32),
    /// A single member that is too large for the bit set: 32 or more.
    Lone(u32),
}

impl Subset {
    pub const EMPTY: Self = Self::Bits(0);

    pub fn of(members: impl IntoIterator<Item = usize>) -> Self {
        members.into_iter().fold(Self::EMPTY, Self::with)
    }

    #[inline]
    pub fn members(self) -> impl Iterator<Item = usize> + Clone {
        let (mut bits, offset) = match self {
            Self::Bits(bits) => (bits, 0),
            Self::Lone(member) => (1, member),
        };
        std::iter::from_fn(move || {
            let lowest = (bits != 0).then(|| (offset + bits.trailing_zeros()) as usize);
            bits &= bits.wrapping_sub(1);
            lowest
        })
    }

    #[inline]
    pub fn size(self) -> usize {
        self.count_below(usize::MAX)
    }

    #[inline]
    pub fn contains(self, member: usize) -> bool {
        match self {
            Self::Bits(bits) => member < 32 && bits >> member & 1 == 1,
            Self::Lone(lone) => lone as usize == member,
        }
    }

    #[inline]
    pub fn with(self, member: usize) -> Self {
        match self {
            Self::Bits(bits) if member < 32 => Self::Bits(bits | 1 << member),
            Self::EMPTY => Self::Lone(member as u32),
            _ => unreachable!("a large pool has only subsets of one"),
        }
    }

    /// The subset less `member`, which must be in it.
    #[inline]
    pub fn without(self, member: usize) -> Self {
        match self {
            Self::Bits(bits) => Self::Bits(bits & !(1 << member)),
            Self::Lone(_) => Self::EMPTY,
        }
    }

    #[inline]
    pub fn count_below(self, member: usize) -> usize {
        match self {
            Self::Bits(bits) => {
                (u64::from(bits) & ((1 << member.min(32)) - 1)).count_ones() as usize
            }
            Self::Lone(lone) => ((lone as usize) < member).into(),
        }
    }

    /// sgn(member, self): +1 if an even number of members are smaller, and −1 otherwise.
    #[inline]
    pub fn sign(self, member: usize) -> i64 {
        1 - 2 * (self.count_below(member) & 1) as i64
    }
}

/// The subsets of a pool by size, with the rank of each at hand.
#[derive(Debug)]
pub struct SubsetIndex {
    by_size: Vec<Vec<Subset>>,
    /// For each value of the bits above the lowest ten: what they take off the rank, and where
    /// their part of `lower` starts. A rank is a sum over members, so two cached tables give it.
    upper: Vec<(u32, u32)>,
    /// Ranks before `upper` is taken off, by the number of upper members, then the lowest ten bits.
    lower: Vec<u32>,
}

const LOWER_BITS: usize = 10;

impl SubsetIndex {
    /// Lists all subsets, or with `singles_only` just those of at most one member.
    pub fn new(pool: usize, singles_only: bool) -> Self {
        if singles_only {
            let singles = (0..pool).map(|member| Subset::EMPTY.with(member)).collect();
            return Self {
                by_size: vec![vec![Subset::EMPTY], singles],
                upper: Vec::new(),
                lower: Vec::new(),
            };
        }
        let (lower_bits, upper_bits) = (pool.min(LOWER_BITS), pool.saturating_sub(LOWER_BITS));
        let rank_of =
            |bits: u32| rank(&Subset::Bits(bits).members().collect::<Vec<usize>>(), pool) as u32;
        // The last subset of a given size, in lexicographic order.
        let last = |members: usize| ((1 << members) - 1) << (pool - members);
        let upper = (0..1u32 << upper_bits).map(|bits| {
            let members = bits.count_ones();
            (
                rank_of(last(members as usize)) - rank_of(bits << LOWER_BITS),
                members << LOWER_BITS,
            )
        });
        let lower = itertools::iproduct!(0..=upper_bits, 0..1 << lower_bits);
        let mut subset_index = Self {
            by_size: vec![Vec::new(); pool + 1],
            upper: upper.collect(),
            lower: lower
                .map(|(members, bits)| rank_of(last(members) | bits))
                .collect(),
        };
        subset_index.extend(0, 0, pool);
        subset_index
    }

    fn extend(&mut self, bits: u32, next: usize, pool: usize) {
        self.by_size[bits.count_ones() as usize].push(Subset::Bits(bits));
        for member in next..pool {
            self.extend(bits | 1 << member, member + 1, pool);
        }
    }

    #[inline]
    pub fn of_size(&self, size: usize) -> &[Subset] {
        &self.by_size[size]
    }

    #[inline]
    pub fn rank(&self, subset: Subset) -> usize {
        match subset {
            Subset::Bits(bits) if !self.upper.is_empty() => {
                let (earlier, start) = self.upper[bits as usize >> LOWER_BITS];
                (self.lower[start as usize + bits as usize % (1 << LOWER_BITS)] - earlier) as usize
            }
            _ => subset.members().next().unwrap_or(0),
        }
    }
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;

    use super::*;

    #[test]
    fn ranks_follow_lexicographic_order() {
        for (pool, size) in itertools::iproduct!([7, 13], 0..=7) {
            let subset_index = SubsetIndex::new(pool, false);
            for (place, members) in (0..pool).combinations(size).enumerate() {
                assert_eq!(rank(&members, pool), place);
                assert_eq!(unrank(place, pool, size), members);
                assert_eq!(
                    subset_index.of_size(size)[place].members().collect_vec(),
                    members
                );
                assert_eq!(subset_index.rank(Subset::of(members)), place);
            }
        }
    }
}
