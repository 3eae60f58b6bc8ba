//! The decoding verdict: is every wanted symbol in the span of a table's rows?

use itertools::Itertools;

use super::design::{QueryTable, RowAddress};
use super::row::{Addend, LetterSymbol};
use super::setup::Setup;
use crate::engine::algebra::Symbol;

/// A weighted sum of a table's rows.
pub type RowMix = Vec<(Symbol, RowAddress)>;

#[derive(Clone, Debug)]
pub struct Decodability {
    /// Every wanted symbol, with its recipe if it has one.
    pub symbols: Vec<(LetterSymbol, Option<RowMix>)>,
    /// The redundant rows, each with the weighted sum of other rows that equals it.
    pub spare: Vec<(RowAddress, RowMix)>,
}

impl Decodability {
    pub fn of(setup: &Setup, table: &QueryTable) -> Self {
        let (span, spare) = RowSpan::new(setup, table);
        let symbols = itertools::iproduct!(&table.want, 0..setup.block)
            .map(|(&letter, position)| LetterSymbol { letter, position })
            .map(|symbol| (symbol, span.recipe(symbol)))
            .collect();
        Self { symbols, spare }
    }

    pub fn missing(&self) -> impl Iterator<Item = LetterSymbol> + '_ {
        let missing = self.symbols.iter().filter(|(_, recipe)| recipe.is_none());
        missing.map(|&(symbol, _)| symbol)
    }

    pub fn is_whole(&self) -> bool {
        self.missing().next().is_none()
    }

    /// The rows that no recipe uses. They serve only to hide the demand, or not at all.
    pub fn unused(&self, table: &QueryTable) -> Vec<RowAddress> {
        let recipes = self.symbols.iter().flat_map(|(_, recipe)| recipe).flatten();
        let used: Vec<RowAddress> = recipes.map(|&(_, row)| row).sorted().dedup().collect();
        let rows = table.addressed().map(|(address, _)| address);
        rows.filter(|row| used.binary_search(row).is_err())
            .collect()
    }
}

/// The shortest row with a symbol that cannot be decoded, and its other symbols that cannot either.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NearMiss {
    pub row: RowAddress,
    pub stuck: Vec<LetterSymbol>,
}

/// The near miss for each of the `missing` symbols, or `None` where no row has that symbol.
pub fn near_misses(
    setup: &Setup,
    table: &QueryTable,
    missing: &[LetterSymbol],
) -> Vec<Option<NearMiss>> {
    let (span, _) = RowSpan::new(setup, table);
    let nearest = |&symbol: &LetterSymbol| {
        let holders = table
            .addressed()
            .filter(|(_, sum)| sum.symbols().contains(&symbol));
        let (row, sum) = holders.min_by_key(|(_, sum)| sum.addends().len())?;
        let stuck = sum
            .symbols()
            .filter(|&other| other != symbol && span.recipe(other).is_none());
        let stuck = stuck.collect();
        Some(NearMiss { row, stuck })
    };
    missing.iter().map(nearest).collect()
}

/// An echelon basis of the rows. A vector has an entry for each of the K × block message symbols,
/// and then one for each row, which records what was added to it.
struct RowSpan<'a> {
    setup: &'a Setup,
    addresses: Vec<RowAddress>,
    /// For each message symbol, the non-zero entries of the basis vector with its leading 1 there.
    basis: Vec<Option<Vec<(usize, Symbol)>>>,
}

impl<'a> RowSpan<'a> {
    fn new(setup: &'a Setup, table: &QueryTable) -> (Self, Vec<(RowAddress, RowMix)>) {
        let field = setup.field;
        // With short rows first, recipes are short and it is the longer of two rows that is spare.
        let rows = table
            .addressed()
            .sorted_by_key(|(_, sum)| sum.addends().len());
        let mut span = Self {
            setup,
            addresses: rows.map(|(address, _)| address).collect(),
            basis: vec![None; setup.messages() * setup.block],
        };
        let mut spare = Vec::new();
        for place in 0..span.addresses.len() {
            let address = span.addresses[place];
            let mut vector = span.vector(table.row(address).addends());
            match span.reduce(&mut vector) {
                None => spare.push((address, span.subtracted(&vector))),
                Some(pivot) => {
                    vector[span.basis.len() + place] = 1;
                    let scale = field.inverse(vector[pivot]);
                    let entries = vector.iter().enumerate().filter(|(_, entry)| **entry != 0);
                    let scaled = entries.map(|(column, &entry)| (column, field.mul(scale, entry)));
                    span.basis[pivot] = Some(scaled.collect());
                }
            }
        }
        (span, spare)
    }

    fn vector(&self, addends: &[Addend]) -> Vec<Symbol> {
        let (field, messages) = (self.setup.field, self.setup.messages());
        let mut vector = vec![0; self.basis.len() + self.addresses.len()];
        for addend in addends {
            field.add_scaled(
                &mut vector[addend.symbol.position * messages..][..messages],
                field.symbol(addend.coefficient.into()),
                &self.setup.letters[addend.symbol.letter],
            );
        }
        vector
    }

    /// Subtracts basis vectors, and returns the first entry that none of them can clear.
    fn reduce(&self, vector: &mut [Symbol]) -> Option<usize> {
        let field = self.setup.field;
        for (pivot, basis) in self.basis.iter().enumerate() {
            let factor = vector[pivot];
            if factor == 0 {
                continue;
            }
            let Some(entries) = basis else {
                return Some(pivot);
            };
            for &(column, entry) in entries {
                vector[column] = field.sub(vector[column], field.mul(factor, entry));
            }
        }
        None
    }

    /// The rows that were subtracted from a vector to clear it.
    fn subtracted(&self, cleared: &[Symbol]) -> RowMix {
        let weights = cleared[self.basis.len()..].iter().zip(&self.addresses);
        let used = weights.rev().filter(|(weight, _)| **weight != 0);
        used.map(|(&weight, &address)| (self.setup.field.neg(weight), address))
            .collect()
    }

    fn recipe(&self, symbol: LetterSymbol) -> Option<RowMix> {
        let mut vector = self.vector(&[Addend::new(symbol.letter, symbol.position, 1)]);
        let left_over = self.reduce(&mut vector);
        left_over.is_none().then(|| self.subtracted(&vector))
    }
}
