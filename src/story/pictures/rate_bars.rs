//! Why the rate is what it is: each idea cuts the download for the same wanted symbols.

use itertools::Itertools;

use super::grid::{Accent, Grid, GridRow, GridSpot};
use crate::engine::algebra::Fraction;
use crate::engine::protocol::exchange::setting::Setting;
use crate::engine::wording::{count, counted};
use crate::story::notation::figure;
use crate::story::notation::formula::phrase;
use crate::text::bar::Bar;

pub struct RateBar {
    pub label: String,
    pub downloaded: usize,
}

pub struct RateBars {
    pub title: String,
    pub wanted: usize,
    /// A bar for each way to download the result. The last is the run itself.
    pub bars: Vec<RateBar>,
    /// For each round of one block: the symbols downloaded, and the new ones decoded if known.
    pub rounds: Vec<(usize, Option<usize>)>,
}

impl RateBars {
    /// The bars for messages of `length` symbols. `yields` has an entry for each round, or none.
    pub fn new(setting: &Setting, length: usize, yields: &[usize]) -> Self {
        let (shape, layout, asked) = (setting.shape, &setting.layout, setting.asked_servers());
        let downloaded = asked * layout.sent().len() * length.div_ceil(setting.block_length);
        let folds = setting.about().sends_vectors();
        let spare = shape.tolerance().spare();
        let own = match asked {
            1 => "this run".into(),
            _ if spare > 0 => format!("{} servers, {} of them spare", count(asked), count(spare)),
            2 if folds => "and a second server".into(),
            _ if folds => format!("and {} servers", count(asked)),
            _ => format!("cancel across {} servers", count(asked)),
        };
        let bars = [
            Some((
                format!("download all {}", counted(shape.messages(), "message")),
                shape.messages() * length,
            )),
            setting
                .super_messages()
                .map(|sums| (counted(sums, "super-message"), sums * length)),
            (!folds || asked > 1).then_some((own, downloaded)),
        ];
        let wanted = shape.combinations() * length;
        Self {
            title: format!(
                "Why the rate is {}",
                Fraction::new(wanted, downloaded).brief()
            ),
            wanted,
            bars: bars
                .into_iter()
                .flatten()
                .map(|(label, downloaded)| RateBar { label, downloaded })
                .collect(),
            rounds: (0..layout.rounds())
                .map(|round| {
                    (
                        asked * layout.sent_in(round).len(),
                        yields.get(round).copied(),
                    )
                })
                .collect(),
        }
    }

    /// Scales a bar so that the longest takes `room` columns. The full part is what is wanted.
    pub fn bar(&self, bar: &RateBar, room: usize) -> Bar {
        let longest = self.bars.iter().map(|bar| bar.downloaded).max();
        let length = |symbols: usize| (symbols * room).div_ceil(longest.unwrap_or(1));
        Bar {
            full: length(self.wanted),
            length: length(bar.downloaded),
        }
    }

    /// A bar's wanted and downloaded symbols, as in `16 of 24`.
    pub fn figures(&self, bar: &RateBar) -> String {
        format!("{} of {}", count(self.wanted), count(bar.downloaded))
    }

    /// The rounds as a table, if there are several.
    pub fn by_round(&self) -> Option<Grid> {
        let row = |label: &str, counts: Vec<usize>, accent: Accent| {
            let total = phrase!["= ", figure(counts.iter().sum())];
            GridRow::new(
                label,
                counts
                    .into_iter()
                    .map(|it| GridSpot::new(figure(it), accent)),
            )
            .saying(total, accent)
        };
        let yields: Option<Vec<usize>> = self.rounds.iter().map(|&(_, new)| new).collect();
        let downloads = row(
            "downloaded",
            self.rounds.iter().map(|&(all, _)| all).collect(),
            Accent::Plain,
        );
        let rows = yields
            .map(|yields| row("wanted", yields, Accent::Point))
            .into_iter()
            .chain([downloads]);
        (self.rounds.len() > 1).then(|| {
            Grid::by_position(
                "round",
                &(0..self.rounds.len()).collect_vec(),
                rows.collect(),
            )
        })
    }
}
