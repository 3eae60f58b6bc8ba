//! Lists of numbers below a radix, in little more than the bits that they hold.
//!
//! Whole bits for each number would waste 29% at q = 5. So as many numbers as fit in 64 bits are
//! written as the digits of one, lowest first, which wastes under one bit in 32.

#[derive(Clone, Copy, Debug)]
pub struct Radix {
    base: u64,
    /// The digits in a full group.
    group: usize,
}

impl Radix {
    /// The codec for numbers below `base`, which must be at least 1. In base 1 they take no room.
    pub fn new(base: u64) -> Self {
        let group = u64::MAX.checked_ilog(base).unwrap_or(u64::BITS);
        Self {
            base,
            group: group as usize,
        }
    }

    fn group_bits(self, digits: usize) -> u32 {
        u64::BITS - (self.base.pow(digits as u32) - 1).leading_zeros()
    }

    /// The bytes that a list of `count` numbers takes.
    pub fn bytes(self, count: usize) -> usize {
        let full = (count / self.group).saturating_mul(self.group_bits(self.group) as usize);
        full.saturating_add(self.group_bits(count % self.group) as usize)
            .div_ceil(8)
    }

    /// Appends the list, with zero bits to fill its last byte.
    pub fn write(self, digits: &[u64], out: &mut Vec<u8>) {
        out.reserve(self.bytes(digits.len()));
        let (mut waiting, mut bits, full) = (0u128, 0, self.group_bits(self.group));
        for group in digits.chunks(self.group) {
            let value = group.iter().rfold(0, |sum, digit| sum * self.base + digit);
            waiting |= u128::from(value) << bits;
            bits += match group.len() == self.group {
                true => full,
                false => self.group_bits(group.len()),
            };
            if bits >= u64::BITS {
                out.extend_from_slice(&(waiting as u64).to_le_bytes());
                (waiting, bits) = (waiting >> u64::BITS, bits - u64::BITS);
            }
        }
        out.extend_from_slice(&waiting.to_le_bytes()[..bits.div_ceil(8) as usize]);
    }

    /// Takes a list of `count` numbers off the front of `bytes`. `None` unless the bytes are
    /// exactly what [`Self::write`] writes for some list.
    pub fn read(self, bytes: &mut &[u8], count: usize) -> Option<Vec<u64>> {
        let mut words = bytes.split_off(..self.bytes(count))?.chunks(8);
        let mut digits: Vec<u64> = Vec::with_capacity(count);
        let (mut waiting, mut bits, full) = (0u128, 0, self.group_bits(self.group));
        while digits.len() < count {
            let length = self.group.min(count - digits.len());
            let needed = match length == self.group {
                true => full,
                false => self.group_bits(length),
            };
            if bits < needed {
                let (word, mut padded) = (words.next()?, [0; 8]);
                padded[..word.len()].copy_from_slice(word);
                waiting |= u128::from(u64::from_le_bytes(padded)) << bits;
                bits += u64::BITS;
            }
            let mut value = (waiting & ((1 << needed) - 1)) as u64;
            (waiting, bits) = (waiting >> needed, bits - needed);
            for _ in 1..length {
                digits.push(value % self.base);
                value /= self.base;
            }
            digits.push((value < self.base).then_some(value)?);
        }
        (waiting == 0).then_some(digits)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_list_comes_back_whole_from_within_4_percent_of_its_bits() {
        for base in [1, 2, 3, 5, 17, 257, 65_537, (1 << 32) + 15, (1 << 61) - 1] {
            for count in [0, 1, 26, 27, 28, 63, 64, 1000] {
                let digit = |at: u64| (base - 1) - at.wrapping_mul(at << 40 | 77) % base;
                let digits: Vec<u64> = (0..count as u64).map(digit).collect();
                let (radix, mut bytes) = (Radix::new(base), Vec::new());
                radix.write(&digits, &mut bytes);
                assert_eq!(bytes.len(), radix.bytes(count));
                let ideal = count as f64 * (base as f64).log2() / 8.0;
                assert!(bytes.len() as f64 <= 1.04 * ideal + 2.0, "{base} {count}");
                assert_eq!(radix.read(&mut &bytes[..], count), Some(digits));
            }
        }
    }

    #[test]
    fn only_what_was_written_is_read() {
        let read = |bytes: &[u8]| Radix::new(5).read(&mut &bytes[..], 2);
        assert_eq!(read(&[3 + 4 * 5]), Some(vec![3, 4]));
        assert_eq!(read(&[25]), None, "a digit of 5");
        assert_eq!(read(&[32]), None, "a bit in the filling");
        assert_eq!(read(&[]), None);
    }
}
