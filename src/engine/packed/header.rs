//! The start of a packed query: which run it is from, whom it is for, and the public setting.

use crate::engine::algebra::Field;
use crate::engine::error::{Error, Result, Subject, require};
use crate::engine::protocol::problem::tolerance::Tolerance;

use crate::engine::protocol::exchange::safeguard::Safeguard;
use crate::engine::protocol::exchange::setting::ShownForm;
use crate::engine::protocol::problem::shape::Shape;
use crate::engine::schemes::catalogue::ALL;
use crate::engine::schemes::parameters::PublicParameters;

const MAGIC: [u8; 4] = *b"PLTQ";
/// The newest format. Format 2 adds T, U and B, and is written only if they are not the paper's.
const FORMAT: u8 = 2;
const GRS_STEP: u8 = 1;
const SHOWN_FORMS: [(u8, ShownForm); 3] = [
    (0, ShownForm::Nothing),
    (16, ShownForm::Grs),
    (32, ShownForm::NotGrs),
];
const TURNED_OFF: [(u8, Safeguard); 3] = [
    (2, Safeguard::Shuffle),
    (4, Safeguard::Signs),
    (8, Safeguard::Masks),
];

/// A tag that the queries of one run share, so that logs can be matched. It is a keyed hash, which
/// says nothing to anyone who lacks the secrets.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct RunTag(pub [u8; 8]);

pub struct Header {
    pub run: RunTag,
    /// The server that the query is for, counted from 0.
    pub server: usize,
    pub parameters: PublicParameters,
}

fn cut_short() -> Error {
    Subject::Exchange.error("the packed query is cut short; send all of it")
}

fn take<const LENGTH: usize>(bytes: &mut &[u8]) -> Result<[u8; LENGTH]> {
    let (first, rest) = bytes.split_first_chunk().ok_or_else(cut_short)?;
    *bytes = rest;
    Ok(*first)
}

impl Header {
    pub fn write(&self, out: &mut Vec<u8>) {
        let parameters = &self.parameters;
        let shape = self.parameters.shape;
        let name = self.parameters.scheme.about().name;
        out.extend(MAGIC);
        let tolerance = Some(shape.tolerance()).filter(|&it| it != Tolerance::NONE);
        out.push(tolerance.map_or(1, |_| FORMAT));
        out.extend(self.run.0);
        out.extend(parameters.field.modulus().to_le_bytes());
        for size in [
            shape.servers(),
            shape.messages(),
            shape.support(),
            shape.combinations(),
            self.server,
        ]
        .into_iter()
        .chain(
            tolerance
                .into_iter()
                .flat_map(|it| [it.colluding, it.silent, it.lying]),
        ) {
            out.extend((size as u32).to_le_bytes());
        }
        let off = TURNED_OFF
            .iter()
            .filter(|(_, safeguard)| parameters.without.contains(safeguard));
        let form = SHOWN_FORMS
            .iter()
            .filter(|(_, form)| *form == parameters.shown_form);
        let flags = off.map(|(flag, _)| flag).chain(form.map(|(flag, _)| flag));
        out.push(flags.sum::<u8>() + GRS_STEP * u8::from(parameters.grs_step));
        out.push(name.len() as u8);
        out.extend(name.bytes());
    }

    /// Takes a header off the front of `bytes`.
    pub fn read(bytes: &mut &[u8]) -> Result<Self> {
        require!(
            take(bytes)? == MAGIC,
            Exchange,
            "this is not a packed query; post a plain one as application/json"
        );
        let [format] = take(bytes)?;
        require!(
            (1..=FORMAT).contains(&format),
            Exchange,
            "the query is packed in format {format}, and this plt reads formats 1 to {FORMAT}; use the same release on both sides"
        );
        let run = RunTag(take(bytes)?);
        let field = Field::new(u64::from_le_bytes(take(bytes)?))?;
        let mut size = || take(bytes).map(|word| u32::from_le_bytes(word) as usize);
        let shape = Shape::new(size()?, size()?, size()?, size()?)?;
        let server = size()?;
        let shape = if format == 1 {
            shape
        } else {
            shape.tolerating(size()?, size()?, size()?)?
        };
        require!(
            (format == 1) == (shape.tolerance() == Tolerance::NONE),
            Exchange,
            "the query's setting contradicts itself; have plt pack it"
        );
        let [flags, length] = take(bytes)?;
        let name = bytes.split_off(..length.into()).ok_or_else(cut_short)?;
        let scheme = ALL.iter().find(|it| it.about().name.as_bytes() == name);
        let form = SHOWN_FORMS.iter().find(|(flag, _)| *flag == flags & !15);
        let (&scheme, &(_, shown_form)) = scheme.zip(form).ok_or_else(|| {
            Subject::Exchange.error(
                "the query names a scheme or an option that this plt lacks; use the same release on both sides",
            )
        })?;
        let off = TURNED_OFF.iter().filter(|(flag, _)| flags & flag != 0);
        let parameters = PublicParameters {
            scheme,
            field,
            shape,
            grs_step: flags & GRS_STEP != 0,
            shown_form,
            without: off.map(|&(_, safeguard)| safeguard).collect(),
        };
        Ok(Self {
            run,
            server,
            parameters,
        })
    }
}
