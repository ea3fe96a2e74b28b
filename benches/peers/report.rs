//! The ratios, as a Markdown table and a chart.

use std::error::Error;

use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

const CHART: &str = concat!(env!("CARGO_TARGET_TMPDIR"), "/peers.svg");

struct Row {
    ours: &'static str,
    other: &'static str,
    is_peer: bool,
    /// Our ticks and the other's, in each round.
    rounds: Vec<[f64; 2]>,
}

impl Row {
    /// The least, the median and the greatest over the rounds.
    fn spread(&self, figure: fn(&[f64; 2]) -> f64) -> [f64; 3] {
        let mut figures: Vec<f64> = self.rounds.iter().map(figure).collect();
        figures.sort_by(f64::total_cmp);
        [0, figures.len() / 2, figures.len() - 1].map(|index| figures[index])
    }

    fn ratio(&self) -> [f64; 3] {
        self.spread(|[ours, other]| ours / other)
    }
}

#[derive(Default)]
pub struct Report(Vec<Row>);

impl Report {
    /// A comparison with a peer, if that was given.
    pub fn add(
        &mut self,
        ours: &'static str,
        ticks: f64,
        other: &'static str,
        theirs: Option<f64>,
    ) {
        if let Some(theirs) = theirs {
            self.row(ours, other, true).push([ticks, theirs]);
        }
    }

    /// A comparison with another figure of our own.
    pub fn add_own(&mut self, ours: &'static str, ticks: f64, other: &'static str, base: f64) {
        self.row(ours, other, false).push([ticks, base]);
    }

    fn row(
        &mut self,
        ours: &'static str,
        other: &'static str,
        is_peer: bool,
    ) -> &mut Vec<[f64; 2]> {
        let index =
            self.0.iter().position(|row| (row.ours, row.other) == (ours, other)).unwrap_or_else(
                || {
                    self.0.push(Row { ours, other, is_peer, rounds: Vec::new() });
                    self.0.len() - 1
                },
            );
        &mut self.0[index].rounds
    }

    pub fn print(&self) -> Result<(), String> {
        let ticks = |[_, median, _]: [f64; 3]| {
            if median < 1e6 { format!("{median:.0}") } else { format!("{:.1} M", median / 1e6) }
        };
        println!("| Ours | Ticks | Against | Ticks | Ratio | Range |\n|---|--:|---|--:|--:|--:|");
        for row in &self.0 {
            let (ours, theirs) =
                (ticks(row.spread(|pair| pair[0])), ticks(row.spread(|pair| pair[1])));
            let [least, median, most] = row.ratio();
            println!(
                "| {} | {ours} | {} | {theirs} | {median:.2} | {least:.2}–{most:.2} |",
                row.ours, row.other
            );
        }
        println!("\nChart: {CHART}");
        self.draw().map_err(|cause| format!("{CHART}: {cause}"))
    }

    fn draw(&self) -> Result<(), Box<dyn Error>> {
        const LEFT: i32 = 400;
        const WIDTH: f64 = 320.0;
        let rows: Vec<&Row> = self.0.iter().filter(|row| row.is_peer).collect();
        let height = 30 * rows.len() as i32 + 50;
        let scale = WIDTH / rows.iter().map(|row| row.ratio()[1]).fold(1.0, f64::max);
        let x = |ratio: f64| LEFT + (ratio * scale) as i32;
        let font =
            |side: HPos| TextStyle::from(("sans-serif", 16)).pos(Pos::new(side, VPos::Center));

        let area = SVGBackend::new(CHART, (780, height as u32)).into_drawing_area();
        area.fill(&WHITE)?;
        area.draw(&Text::new("the peer's time", (x(1.0), 16), font(HPos::Center)))?;
        area.draw(&PathElement::new([(x(1.0), 28), (x(1.0), height - 10)], BLACK.mix(0.4)))?;
        for (row, y) in rows.iter().zip((50..).step_by(30)) {
            let (label, ratio) =
                (format!("{} / {}", row.ours, row.other).replace('`', ""), row.ratio()[1]);
            area.draw(&Text::new(label, (LEFT - 10, y), font(HPos::Right)))?;
            area.draw(&Rectangle::new(
                [(LEFT, y - 10), (x(ratio), y + 10)],
                RGBColor(52, 101, 164).filled(),
            ))?;
            area.draw(&Text::new(format!("{ratio:.2}"), (x(ratio) + 6, y), font(HPos::Left)))?;
        }
        Ok(area.present()?)
    }
}
