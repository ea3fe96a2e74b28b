//! The ratios, as a Markdown table and a chart.

use std::error::Error;

use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

const CHART: &str = concat!(env!("CARGO_TARGET_TMPDIR"), "/peers.svg");

pub struct Row {
    pub ours: String,
    pub peer: &'static str,
    /// Our ticks and the peer's, in each round.
    pub rounds: Vec<[f64; 2]>,
}

impl Row {
    /// The lower quartile, the median and the upper quartile over the rounds.
    fn quartiles(&self, figure: fn(&[f64; 2]) -> f64) -> [f64; 3] {
        let mut figures: Vec<f64> = self.rounds.iter().map(figure).collect();
        figures.sort_by(f64::total_cmp);
        [1, 2, 3].map(|quarters| figures[quarters * figures.len() / 4])
    }

    fn ratio(&self) -> [f64; 3] {
        self.quartiles(|[ours, peer]| ours / peer)
    }
}

pub fn print(rows: &[Row]) -> Result<(), String> {
    println!(
        "| T, ours | Ticks | Against | Ticks | Ratio | Quartiles |\n|---|--:|---|--:|--:|--:|"
    );
    for row in rows {
        let [ours, theirs] = [row.quartiles(|pair| pair[0]), row.quartiles(|pair| pair[1])]
            .map(|[_, median, _]| median / 1e6);
        let [lower, median, upper] = row.ratio();
        println!(
            "| {} | {ours:.1} M | {} | {theirs:.1} M | {median:.2} | {lower:.2}–{upper:.2} |",
            row.ours, row.peer
        );
    }
    println!("\nChart: {CHART}");
    draw(rows).map_err(|cause| format!("{CHART}: {cause}"))
}

/// A bar for each median, and a line from its lower quartile to its upper.
fn draw(rows: &[Row]) -> Result<(), Box<dyn Error>> {
    let count = rows.len() as f64;
    let widest = rows.iter().map(|row| row.ratio()[2]).fold(1.0, f64::max);
    let area = SVGBackend::new(CHART, (820, 32 * rows.len() as u32 + 120)).into_drawing_area();
    area.fill(&WHITE)?;
    let mut chart = ChartBuilder::on(&area)
        .caption("KEM keygen + encaps + decaps, against SIKEp751", ("sans-serif", 20))
        .margin(12)
        .x_label_area_size(50)
        .y_label_area_size(380)
        .build_cartesian_2d(0.0..1.15 * widest, 0.0..count)?;
    chart
        .configure_mesh()
        .disable_mesh()
        .y_labels(0)
        .x_desc("Our time over the peer's: median and quartiles")
        .y_desc("Ours / peer")
        .label_style(("sans-serif", 15))
        .draw()?;
    chart.draw_series([PathElement::new([(1.0, 0.0), (1.0, count)], BLACK.mix(0.4))])?;

    let font = |side: HPos| TextStyle::from(("sans-serif", 15)).pos(Pos::new(side, VPos::Center));
    for (index, row) in rows.iter().enumerate() {
        let (y, [lower, median, upper]) = (count - 0.5 - index as f64, row.ratio());
        let bar =
            Rectangle::new([(0.0, y - 0.3), (median, y + 0.3)], RGBColor(114, 159, 207).filled());
        chart.draw_series([bar])?;
        chart.draw_series([PathElement::new([(lower, y), (upper, y)], BLACK.stroke_width(2))])?;
        let [(left, height), (right, _)] = [0.0, upper].map(|x| chart.backend_coord(&(x, y)));
        let label = format!("{} / {}", row.ours, row.peer).replace('`', "");
        area.draw(&Text::new(label, (left - 10, height), font(HPos::Right)))?;
        area.draw(&Text::new(format!("{median:.2}"), (right + 6, height), font(HPos::Left)))?;
    }
    Ok(area.present()?)
}
