//! What the user wants: the set W and the matrix V.

use itertools::Itertools;

use super::database::Names;
use super::demand_text::{self, Mention};
use super::shape::{Shape, check_messages};
use crate::engine::algebra::subsets::{complement, rough_binomial};
use crate::engine::algebra::{Field, Matrix, Symbol};
use crate::engine::error::{Result, Subject, require};
use crate::engine::protocol::limits::MAX_COEFFICIENTS;
use crate::engine::protocol::random::{RandomStream, Seed, Stream};
use crate::engine::wording::count;

/// L independent combinations of D of the K messages. Both W and V are the user's secrets.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Demand {
    field: Field,
    messages: usize,
    support: Vec<usize>,
    coefficients: Matrix,
    grs_form: Option<GrsForm>,
}

/// The non-zero multipliers v and distinct points ω of a V in GRS form: `V[ℓ][j] = v_j·ω_j^(ℓ−1)`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct GrsForm {
    pub multipliers: Vec<Symbol>,
    /// The points ω inside W, or `None` at L = 1, where V fixes no point.
    pub points: Option<Vec<Symbol>>,
}

/// One row of a demand: messages, counted from 0, each with a whole coefficient.
pub type WholeRow = Vec<(usize, i128)>;

/// A combination of the rows of V: each row, counted from 0, with its non-zero weight.
pub type RowMix = Vec<(usize, Symbol)>;

fn check_sizes(field: Field, messages: usize, support: usize, combinations: usize) -> Result<()> {
    Shape::new(1, messages, support, combinations)?;
    require!(
        field.modulus() >= messages as u64,
        Field,
        "q = {} is below K = {messages}, and each message needs its own point; use q = {} or more",
        field.modulus(),
        crate::engine::algebra::field::prime_from(messages as u64)
    );
    require!(
        support * combinations <= MAX_COEFFICIENTS,
        Demand,
        "V would have {} entries (the limit is {}); lower D or L",
        count(support * combinations),
        count(MAX_COEFFICIENTS)
    );
    Ok(())
}

impl Demand {
    /// Reads one combination from each text, such as `2X1 + X2 - X3`, over K = `messages` messages.
    ///
    /// # Errors
    ///
    /// Fails if there is no row, a row is not a sum of X1 to XK with whole coefficients that are
    /// non-zero mod q, the rows are dependent, q is below K, or K or V is past the size limits.
    pub fn parse(field: Field, messages: usize, rows: &[impl AsRef<str>]) -> Result<Self> {
        let rows: Vec<WholeRow> = rows
            .iter()
            .map(|text| whole_row(text.as_ref()))
            .try_collect()?;
        from_rows(field, messages, &rows, &Names::default())
    }

    /// Draws a uniform W of D = `support` messages, and a uniform V of L = `combinations` rows in
    /// GRS form.
    ///
    /// # Errors
    ///
    /// Fails unless 1 ≤ L ≤ D ≤ K ≤ 10,000, q ≥ K, and V has at most 2^22 entries.
    pub fn random(
        field: Field,
        messages: usize,
        support: usize,
        combinations: usize,
        seed: Seed,
    ) -> Result<Self> {
        check_sizes(field, messages, support, combinations)?;
        let mut random = RandomStream::new(seed, Stream::Demand);
        let support = random.subset(messages, support);
        Self::random_on(field, messages, support, combinations, &mut random)
    }

    pub(crate) fn random_on(
        field: Field,
        messages: usize,
        support: Vec<usize>,
        combinations: usize,
        random: &mut RandomStream,
    ) -> Result<Self> {
        check_sizes(field, messages, support.len(), combinations)?;
        let multipliers = random.non_zero(field, support.len());
        let points = random.distinct(field.modulus(), support.len(), &[]);
        let coefficients =
            Matrix::generalised_vandermonde(field, combinations, &multipliers, &points);
        Ok(Self::from_matrix(field, messages, support, coefficients))
    }

    /// A demand from whose result every one of `rows` follows, with a `RowMix` for each. The rows
    /// have a column for each member of W, and any rank. L is the lesser of their number and D, so
    /// it says nothing of that rank.
    pub(crate) fn spanning(
        field: Field,
        messages: usize,
        support: Vec<usize>,
        rows: &Matrix,
    ) -> Result<(Self, Vec<RowMix>)> {
        let combinations = rows.height().min(support.len());
        check_sizes(field, messages, support.len(), combinations)?;
        let (form, independent) = rows.transposed().echelon(field);
        let mix = |row: usize| {
            let weights = (0..independent.len()).map(|source| (source, form[source][row]));
            weights.filter(|&(_, weight)| weight != 0).collect()
        };
        let mixes = (0..rows.height()).map(mix).collect();

        let mut basis: Vec<Vec<Symbol>> =
            independent.iter().map(|&row| rows[row].to_vec()).collect();
        if basis.len() < combinations {
            // A single message whose column has no pivot is independent of the rows so far.
            let (_, pivots) = Matrix::from_rows(&basis).echelon(field);
            let spare = complement(&pivots, support.len()).into_iter();
            let single = |member: usize| {
                (0..support.len())
                    .map(|column| (column == member).into())
                    .collect()
            };
            basis.extend(spare.take(combinations - independent.len()).map(single));
        }
        let demand = Self::from_matrix(field, messages, support, Matrix::from_rows(basis));
        Ok((demand, mixes))
    }

    /// The demand with this W and V, unchecked. `coefficients` must have full rank.
    pub(crate) fn from_matrix(
        field: Field,
        messages: usize,
        support: Vec<usize>,
        coefficients: Matrix,
    ) -> Self {
        let grs_form = find_grs_form(field, &coefficients);
        Self {
            field,
            messages,
            support,
            coefficients,
            grs_form,
        }
    }

    /// The field of the coefficients.
    pub fn field(&self) -> Field {
        self.field
    }

    /// W, sorted, with messages counted from 0.
    pub fn support(&self) -> &[usize] {
        &self.support
    }

    /// The L rows of V, each with a coefficient for every member of W.
    pub fn coefficients(&self) -> Vec<Vec<Symbol>> {
        self.coefficients.to_rows()
    }

    pub(crate) fn shape(&self, servers: usize) -> Result<Shape> {
        Shape::new(
            servers,
            self.messages,
            self.support.len(),
            self.coefficients.height(),
        )
    }

    pub(crate) fn matrix(&self) -> &Matrix {
        &self.coefficients
    }

    /// A row of V with a coefficient for each of the K messages.
    pub(crate) fn widened_row(&self, row: usize) -> Vec<Symbol> {
        Matrix::from_rows([&self.coefficients[row]]).widened(&self.support, self.messages)[0]
            .to_vec()
    }

    pub(crate) fn grs_form(&self) -> Option<&GrsForm> {
        self.grs_form.as_ref()
    }

    /// Whether every L columns of V are independent; `None` if they are too many to try.
    pub(crate) fn is_mds(&self) -> Option<bool> {
        let (height, width) = (self.coefficients.height(), self.coefficients.width());
        if self.grs_form.is_some() || height == width {
            return Some(true);
        }
        let budget = (20_000 / height.pow(3)).max(usize::from(height <= 64));
        let singular =
            |chosen: Vec<usize>| self.coefficients.columns(&chosen).rank(self.field) < height;
        if (0..width).combinations(height).take(budget).any(singular) {
            return Some(false);
        }
        (rough_binomial(width, height) <= budget as f64).then_some(true)
    }
}

pub fn find_grs_form(field: Field, coefficients: &Matrix) -> Option<GrsForm> {
    let multipliers = coefficients[0].to_vec();
    if multipliers.contains(&0) {
        return None;
    }
    if coefficients.height() == 1 {
        return Some(GrsForm {
            multipliers,
            points: None,
        });
    }
    let points: Vec<Symbol> = coefficients[1]
        .iter()
        .zip(&multipliers)
        .map(|(&entry, &first)| field.div(entry, first))
        .collect();
    let rebuilt =
        Matrix::generalised_vandermonde(field, coefficients.height(), &multipliers, &points);
    (points.iter().all_unique() && rebuilt == *coefficients).then_some(GrsForm {
        multipliers,
        points: Some(points),
    })
}

/// Reads a row whose messages are numbered and whose coefficients are whole.
pub fn whole_row(text: &str) -> Result<WholeRow> {
    let read = |term: demand_text::TypedTerm| {
        let Mention { name, number } = term.message;
        let number = number.ok_or_else(|| {
            Subject::Demand.error(format!(
                "\"{name}\" is no message; write X1, X2 and so on, or load a table for names"
            ))
        })?;
        require!(number > 0, Demand, "{name} is no message; they start at X1");
        require!(
            term.coefficient.places == 0,
            Demand,
            "the coefficient of {name} is not whole; use whole numbers mod q, or load a table for decimals"
        );
        Ok((number - 1, term.coefficient.digits))
    };
    let row = demand_text::parse(text)?;
    require!(
        row.name.is_none() && row.constant.is_none(),
        Demand,
        "only a row on a table has a name or a constant; write it like 2X1 + X2, or load a table"
    );
    row.terms.into_iter().map(read).collect()
}

/// Checks the rows and makes a demand of them. W is every message that they name.
pub fn from_rows(
    field: Field,
    messages: usize,
    rows: &[WholeRow],
    names: &Names,
) -> Result<Demand> {
    check_messages(messages)?;
    require!(
        !rows.is_empty(),
        Demand,
        "the demand is empty; write one such as 2X1 + X2"
    );
    let support: Vec<usize> = rows
        .iter()
        .flatten()
        .map(|&(message, _)| message)
        .sorted()
        .dedup()
        .collect();
    if let Some(&last) = support.last() {
        require!(
            last < messages,
            Demand,
            "X{} is past K = {messages}; use X1 to X{messages}, or raise K",
            last + 1
        );
    }
    // More rows than messages are dependent, and the first D + 1 show where.
    let rows = &rows[..rows.len().min(support.len() + 1)];
    check_sizes(
        field,
        messages,
        support.len(),
        rows.len().min(support.len()),
    )?;
    let mut coefficients = Matrix::zero(rows.len(), support.len());
    for (index, row) in rows.iter().enumerate() {
        let column = |message: usize| support.partition_point(|&member| member < message);
        for &(message, coefficient) in row {
            let entry = &mut coefficients[index][column(message)];
            *entry = field.add(*entry, field.symbol(coefficient));
        }
        for &(message, _) in row {
            require!(
                coefficients[index][column(message)] != 0,
                Demand,
                "the coefficient of {} is 0 mod {}; drop the term, or change it or q",
                names.message(message),
                field.modulus()
            );
        }
    }
    let demand = Demand::from_matrix(field, messages, support, coefficients);
    if demand.grs_form.is_none() || rows.len() > demand.support.len() {
        check_independent(field, &demand.coefficients)?;
    }
    Ok(demand)
}

/// The first row that is a combination of earlier ones, and those rows. All count from 0.
fn dependent_row(field: Field, coefficients: &Matrix) -> Option<(usize, Vec<usize>)> {
    let (form, pivots) = coefficients.transposed().echelon(field);
    let dependent = (0..coefficients.height()).find(|&row| pivots.get(row) != Some(&row))?;
    let sources = (0..dependent).filter(|&row| form[row][dependent] != 0);
    Some((dependent, sources.collect()))
}

fn check_independent(field: Field, coefficients: &Matrix) -> Result<()> {
    let Some((dependent, sources)) = dependent_row(field, coefficients) else {
        return Ok(());
    };
    let relation = if sources.len() == 1 {
        "a multiple of row"
    } else {
        "a combination of rows"
    };
    Err(Subject::Demand.error(format!(
        "the rows are dependent: row {} is {relation} {} (mod {}); drop or change it",
        dependent + 1,
        crate::engine::wording::list(sources.iter().map(|row| row + 1), ", ", 8),
        field.modulus()
    )))
}
