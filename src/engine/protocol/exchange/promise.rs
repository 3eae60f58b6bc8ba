//! What a scheme promises to hide from a server.

/// What a scheme hides. It cannot be compared with `==`, and every match on it names each variant,
/// so that a new promise never inherits the claims of another.
#[derive(Clone, Copy, Debug)]
pub enum Promise {
    /// W, provided that V is random and secret.
    Support,
    /// W and V.
    SupportAndCoefficients,
    /// Nothing, for a hand-made design. Only the judge can say what that hides.
    Nothing,
}

impl Promise {
    /// Whether every set of D messages stays as likely to be W as any other.
    pub fn hides_support(self) -> bool {
        match self {
            Self::Support | Self::SupportAndCoefficients => true,
            Self::Nothing => false,
        }
    }

    pub fn hides_coefficients(self) -> bool {
        match self {
            Self::SupportAndCoefficients => true,
            Self::Support | Self::Nothing => false,
        }
    }

    /// Whether the promise holds only for a V that a server can neither know nor guess.
    pub fn needs_secret_coefficients(self) -> bool {
        match self {
            Self::Support => true,
            Self::SupportAndCoefficients | Self::Nothing => false,
        }
    }

    /// Whether another run of a related demand can give away what one run hides.
    pub fn is_for_one_run(self) -> bool {
        match self {
            Self::Support => true,
            Self::SupportAndCoefficients | Self::Nothing => false,
        }
    }
}
