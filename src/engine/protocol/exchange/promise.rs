//! What a scheme promises to hide from a server.

/// The two kinds of privacy that the paper tells apart.
#[derive(Clone, Copy, Debug)]
pub enum Privacy {
    /// Every set of D messages stays as likely to be W as any other.
    Joint,
    /// Every message stays as likely to be in W as any other. Joint privacy implies it.
    Individual,
}

/// What a scheme hides. It cannot be compared with `==`, and every match on it names each variant,
/// so that a new promise never inherits the claims of another.
#[derive(Clone, Copy, Debug)]
pub enum Promise {
    /// W, provided that V is random and secret.
    Support,
    /// W and V.
    SupportAndCoefficients,
    /// Whether any one message is in W, provided that V says nothing of that. It shows V.
    EachMessage,
    /// Nothing, for a hand-made design. Only the judge can say what that hides.
    Nothing,
}

impl Promise {
    /// The kind of privacy by which a run is judged. The workbench judges a design by the joint.
    pub fn privacy(self) -> Privacy {
        match self {
            Self::Support | Self::SupportAndCoefficients | Self::Nothing => Privacy::Joint,
            Self::EachMessage => Privacy::Individual,
        }
    }

    /// Whether the scheme promises joint privacy.
    pub fn hides_support(self) -> bool {
        match self {
            Self::Support | Self::SupportAndCoefficients => true,
            Self::EachMessage | Self::Nothing => false,
        }
    }

    pub fn hides_coefficients(self) -> bool {
        match self {
            Self::SupportAndCoefficients => true,
            Self::Support | Self::EachMessage | Self::Nothing => false,
        }
    }

    /// Whether the promise holds only for a V that a server can neither know nor guess.
    pub fn needs_secret_coefficients(self) -> bool {
        match self {
            Self::Support => true,
            Self::SupportAndCoefficients | Self::EachMessage | Self::Nothing => false,
        }
    }

    /// Whether another run of a related demand can give away what one run hides.
    pub fn is_for_one_run(self) -> bool {
        match self {
            Self::Support | Self::EachMessage => true,
            Self::SupportAndCoefficients | Self::Nothing => false,
        }
    }
}
