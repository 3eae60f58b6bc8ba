//! Prime fields.

use crate::engine::error::{Result, require};

/// An element of a [`Field`], from 0 to q − 1.
pub type Symbol = u64;

/// The whole numbers modulo a prime q.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Field {
    modulus: u64,
    /// ⌊(2^64 − 1) / q⌋, which turns a division into a multiplication.
    reciprocal: u64,
}

/// The largest q allowed: the prime 2^61 − 1.
pub const MAX_MODULUS: u64 = (1 << 61) - 1;

/// The first prime that is at least `floor`, or the largest modulus if there is none below it.
pub fn prime_from(floor: u64) -> u64 {
    (floor..MAX_MODULUS)
        .find(|&number| primal_check::miller_rabin(number))
        .unwrap_or(MAX_MODULUS)
}

impl Field {
    /// The field of q = `modulus` elements.
    ///
    /// # Errors
    ///
    /// Fails unless `modulus` is a prime of at most 2^61 − 1.
    pub fn new(modulus: u64) -> Result<Self> {
        require!(
            modulus <= MAX_MODULUS,
            Field,
            "q = {modulus} is too large; use a prime up to 2^61 - 1 = {MAX_MODULUS}"
        );
        require!(
            primal_check::miller_rabin(modulus),
            Field,
            "q = {modulus} is not prime; the next prime is {}",
            prime_from(modulus)
        );
        Ok(Self {
            modulus,
            reciprocal: u64::MAX / modulus,
        })
    }

    /// q, the number of elements.
    pub fn modulus(self) -> u64 {
        self.modulus
    }

    /// Reduces a whole number mod q, to a symbol from 0 to q − 1.
    #[inline]
    pub fn symbol(self, integer: i128) -> Symbol {
        let magnitude = self.reduce_wide(integer.unsigned_abs());
        if integer < 0 {
            self.neg(magnitude)
        } else {
            magnitude
        }
    }

    /// The whole number nearest to zero that equals `symbol` mod q. `symbol` must be below q.
    ///
    /// # Panics
    ///
    /// With overflow checks on, it can panic if `symbol` is 2^63 or more.
    pub fn centred(self, symbol: Symbol) -> i64 {
        symbol as i64
            - if symbol > self.modulus / 2 {
                self.modulus as i64
            } else {
                0
            }
    }

    #[inline]
    fn reduce_once(self, value: u64) -> Symbol {
        value.min(value.wrapping_sub(self.modulus))
    }

    #[inline]
    pub(crate) fn reduce(self, value: u64) -> Symbol {
        let quotient = ((u128::from(value) * u128::from(self.reciprocal)) >> 64) as u64;
        self.reduce_once(value - quotient * self.modulus)
    }

    #[inline]
    pub(crate) fn reduce_wide(self, value: u128) -> Symbol {
        // 2^61 is 1 mod the largest q, so the 61-bit parts can simply be added.
        if self.modulus == MAX_MODULUS {
            let part = |shift: u32| (value >> shift) as u64 & MAX_MODULUS;
            let sum = part(0) + part(61) + part(122);
            return self.reduce_once((sum & MAX_MODULUS) + (sum >> 61));
        }
        match u64::try_from(value) {
            Ok(narrow) => self.reduce(narrow),
            Err(_) => (value % u128::from(self.modulus)) as u64,
        }
    }

    #[inline]
    pub(crate) fn add(self, left: Symbol, right: Symbol) -> Symbol {
        self.reduce_once(left + right)
    }

    #[inline]
    pub(crate) fn sub(self, left: Symbol, right: Symbol) -> Symbol {
        self.reduce_once(left + self.modulus - right)
    }

    #[inline]
    pub(crate) fn neg(self, value: Symbol) -> Symbol {
        self.sub(0, value)
    }

    /// `value` times a sign of +1 or −1.
    #[inline]
    pub(crate) fn signed(self, sign: i64, value: Symbol) -> Symbol {
        // Signs are random, and a mispredicted branch would stall the reads around it.
        std::hint::select_unpredictable(sign < 0, self.neg(value), value)
    }

    #[inline]
    pub(crate) fn mul(self, left: Symbol, right: Symbol) -> Symbol {
        self.reduce_wide(u128::from(left) * u128::from(right))
    }

    /// `base` to the power `exponent`, with 0^0 = 1.
    pub(crate) fn pow(self, mut base: Symbol, mut exponent: u64) -> Symbol {
        let mut power = 1;
        while exponent > 0 {
            if exponent & 1 == 1 {
                power = self.mul(power, base);
            }
            base = self.mul(base, base);
            exponent >>= 1;
        }
        power
    }

    pub(crate) fn inverse(self, value: Symbol) -> Symbol {
        debug_assert_ne!(value, 0);
        self.pow(value, self.modulus - 2)
    }

    pub(crate) fn div(self, dividend: Symbol, divisor: Symbol) -> Symbol {
        self.mul(dividend, self.inverse(divisor))
    }

    /// Σ left·right, reduced only when the sum nears overflow.
    #[inline]
    pub(crate) fn sum_products(self, pairs: impl IntoIterator<Item = (Symbol, Symbol)>) -> Symbol {
        let mut sum: u128 = 0;
        for (left, right) in pairs {
            sum += u128::from(left) * u128::from(right);
            if sum >> 127 != 0 {
                sum = self.reduce_wide(sum).into();
            }
        }
        self.reduce_wide(sum)
    }

    #[inline]
    pub(crate) fn dot(self, left: &[Symbol], right: &[Symbol]) -> Symbol {
        // 64 products and one reduced sum fit in 128 bits, so the inner loop needs no check.
        let parts = left.chunks(64).zip(right.chunks(64));
        parts.fold(0, |sum, (left, right)| {
            let products = left
                .iter()
                .zip(right)
                .map(|(&a, &b)| u128::from(a) * u128::from(b));
            self.reduce_wide(products.sum::<u128>() + u128::from(sum))
        })
    }

    pub(crate) fn scaled(self, factor: Symbol, values: &[Symbol]) -> Vec<Symbol> {
        values
            .iter()
            .map(|&value| self.mul(factor, value))
            .collect()
    }

    /// `target += factor·source`, by Shoup's multiplication: one division serves the whole row.
    pub(crate) fn add_scaled(self, target: &mut [Symbol], factor: Symbol, source: &[Symbol]) {
        if factor == 0 {
            return;
        }
        let ratio = ((u128::from(factor) << 64) / u128::from(self.modulus)) as u64;
        for (sum, &value) in target.iter_mut().zip(source) {
            let quotient = ((u128::from(ratio) * u128::from(value)) >> 64) as u64;
            let product = factor
                .wrapping_mul(value)
                .wrapping_sub(quotient.wrapping_mul(self.modulus));
            *sum = self.add(*sum, self.reduce_once(product));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn arithmetic_matches_wide_integers_at_the_edges() {
        for q in [2, 3, 5, 65_537, (1 << 31) - 1, 4_294_967_311, MAX_MODULUS] {
            let field = Field::new(q).unwrap();
            let edges = [0, 1, q / 2, q - 2, q - 1];
            assert_eq!(field.reduce(u64::MAX), u64::MAX % q);
            for wide in [u128::MAX, (1 << 122) - 1, u128::from(q) << 61] {
                assert_eq!(u128::from(field.reduce_wide(wide)), wide % u128::from(q));
            }
            for (a, b) in itertools::iproduct!(edges, edges) {
                let wide = |value: i128| value.rem_euclid(q.into()) as u64;
                let (x, y) = (i128::from(a), i128::from(b));
                assert_eq!(field.add(a, b), wide(x + y));
                assert_eq!(field.sub(a, b), wide(x - y));
                assert_eq!(field.mul(a, b), wide(x * y));
                assert_eq!(field.symbol(field.centred(a).into()), a);
                assert_eq!(
                    field.dot(&[a; 200], &[b; 200]),
                    wide(i128::from(wide(x * y)) * 200)
                );
                let mut sum = [q - 1];
                field.add_scaled(&mut sum, a, &[b]);
                assert_eq!(sum[0], wide(x * y - 1));
                if b != 0 {
                    assert_eq!(field.mul(field.div(a, b), b), a);
                }
            }
        }
    }

    #[test]
    fn only_primes_in_range_make_a_field() {
        for q in [0, 1, 4, 561, 3_215_031_751, MAX_MODULUS - 1] {
            assert!(
                Field::new(q).unwrap_err().to_string().contains("not prime"),
                "{q}"
            );
        }
        assert!(
            Field::new(u64::MAX)
                .unwrap_err()
                .to_string()
                .contains("too large")
        );
    }
}
