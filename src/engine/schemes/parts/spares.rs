//! The stages of a run with spare servers, as weighted sums of other stages.
//!
//! Servers 1 to A = N − U − 2B run the scheme. A spare's slots are theirs, weighted by
//! λ({1…A}, the spare), so each row's N answers lie on a polynomial of degree below A.
//!
//! A parent group as cover would not keep a spare's vectors independent in every field, so covers
//! are made of *differences*. A difference is one stage of a server past the first T, less what the
//! same stage of the first T predicts for it. T values of a polynomial and all its differences are
//! independent, and they are all that any T servers hold of it.

use super::stages::{Stage, Stages};
use crate::engine::algebra::interpolation::Interpolation;
use crate::engine::algebra::{Field, Symbol};

/// Lagrange's weights for a run with spare servers. They are public.
#[derive(Debug)]
pub struct SpareMixing {
    field: Field,
    /// Interpolates from the first T servers.
    from_colluders: Interpolation,
    /// Interpolates from the first A servers.
    from_essential: Interpolation,
}

/// The same stage at servers 0, 1, 2 and so on, each with its weight unless that is 0.
fn across_servers(stage: Stage, weights: Vec<Symbol>) -> Vec<(Symbol, Stage)> {
    let used = weights
        .into_iter()
        .zip(0..)
        .filter(|(weight, _)| *weight != 0);
    used.map(|(weight, server)| (weight, Stage { server, ..stage }))
        .collect()
}

impl SpareMixing {
    pub fn new(field: Field, stages: &Stages) -> Self {
        Self {
            field,
            from_colluders: Interpolation::new(field, 0..stages.colluders),
            from_essential: Interpolation::new(field, 0..stages.servers),
        }
    }

    /// A spare's stage, as a mix of the same stage at the first A servers.
    pub fn mix(&self, stage: Stage) -> Vec<(Symbol, Stage)> {
        across_servers(stage, self.from_essential.weights(stage.server))
    }

    /// The cover of a stage past round 1: its T differences, weighted by λ({1…T}, its server).
    pub fn cover(&self, stages: &Stages, stage: Stage) -> Vec<(Symbol, Stage)> {
        let field = self.field;
        let shares = self.from_colluders.weights(stage.server);
        let differences: Vec<(Symbol, Stage)> =
            shares.into_iter().zip(stages.differences(stage)).collect();
        let mut cover = Vec::new();
        for of_one_stage in differences.chunk_by(|one, next| one.1.number == next.1.number) {
            let mut weights: Vec<Symbol> = vec![0; stages.servers];
            for &(share, Stage { server, .. }) in of_one_stage {
                weights[server] = share;
                let predicted = self.from_colluders.weights(server);
                field.add_scaled(
                    &mut weights[..stages.colluders],
                    field.neg(share),
                    &predicted,
                );
            }
            cover.extend(across_servers(of_one_stage[0].1, weights));
        }
        cover
    }
}
