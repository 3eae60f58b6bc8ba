//! What an exchange costs in bits, with each symbol and each position in whole bits.

use super::query::Query;
use super::setting::Setting;

#[derive(Clone, Copy, Debug)]
pub struct Cost {
    pub up: u64,
    pub down: u64,
    /// The bits that downloading the whole database would take.
    pub everything: u64,
    /// The message length, if any, from which this exchange always costs less than the database.
    pub pays_from: Option<u64>,
}

pub fn bits_for(options: u64) -> u64 {
    options.next_power_of_two().ilog2().into()
}

impl Setting {
    pub fn symbol_bits(&self) -> u64 {
        bits_for(self.field.modulus())
    }

    /// The bits of one position in a block, with its sign where the scheme has signs.
    pub fn position_bits(&self) -> u64 {
        bits_for(self.block_length as u64) + u64::from(self.sends_signs())
    }

    pub fn upload_bits(&self, query: &Query) -> u64 {
        let positions = if self.block_length > 1 {
            query.slots.positions().len()
        } else {
            0
        };
        (query.upload() - positions) as u64 * self.symbol_bits()
            + positions as u64 * self.position_bits()
    }
}

impl Cost {
    /// The cost of these queries and their answers, for messages of `length` symbols.
    pub fn of<'a>(
        setting: &Setting,
        queries: impl Iterator<Item = &'a Query>,
        length: usize,
    ) -> Self {
        let (up, rows) = queries.fold((0, 0), |(up, rows), query| {
            (up + setting.upload_bits(query), rows + query.row_count())
        });
        let block = setting.block_length as u64;
        let each_block = rows as u64 * setting.symbol_bits();
        let each_position = setting.shape.messages() as u64 * setting.symbol_bits();
        let saved = (block * each_position)
            .checked_sub(each_block)
            .filter(|&saved| saved > 0);
        Self {
            up,
            down: (length as u64).div_ceil(block) * each_block,
            everything: length as u64 * each_position,
            pays_from: saved.map(|saved| {
                // The last count of blocks at which some length, padded to it, does not pay.
                let blocks = (up + (block - 1) * each_position) / saved;
                ((up + blocks * each_block) / each_position).min(blocks * block) + 1
            }),
        }
    }

    pub fn exceeds_database(self) -> bool {
        self.up + self.down > self.everything
    }
}
