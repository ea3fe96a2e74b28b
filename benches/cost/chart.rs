//! Pairs of horizontal bars, as SVG.

use std::error::Error;
use std::path::Path;

use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

const WIDTH: u32 = 760;
const LABEL_WIDTH: i32 = 180;
const LINE_HEIGHT: u32 = 36;
/// A bar's share of a line.
const BAR: f64 = 0.38;
/// The room for the title and the legend, and for a panel's caption and axis.
const HEADING_HEIGHT: u32 = 64;
const FRAME_HEIGHT: u32 = 92;
const FONT: &str = "sans-serif";
/// Orange and blue, which readers with any colour vision tell apart.
const COLOURS: [RGBColor; 2] = [RGBColor(230, 159, 0), RGBColor(0, 114, 178)];

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;

/// Bars on one scale, which starts at 0.
pub struct Panel {
    pub title: String,
    /// What the bars measure, with its unit.
    pub axis: &'static str,
    pub bars: Vec<(String, [f64; 2])>,
}

/// The panels one below the other, under a title and a legend that names the two `series`.
pub fn draw(
    path: &Path,
    title: &str,
    series: [&str; 2],
    panels: &[Panel],
) -> Result<(), Box<dyn Error>> {
    let height = HEADING_HEIGHT + panels.iter().map(Panel::height).sum::<u32>();
    let page = SVGBackend::new(path, (WIDTH, height)).into_drawing_area();
    page.fill(&WHITE)?;
    page.draw_text(title, &text(24, HPos::Center), (WIDTH as i32 / 2, 20))?;
    for ((name, colour), x) in series.into_iter().zip(COLOURS).zip([290, 400]) {
        page.draw(&Rectangle::new([(x, 42), (x + 14, 56)], colour.filled()))?;
        page.draw_text(name, &text(16, HPos::Left), (x + 20, 49))?;
    }
    let (_, mut rest) = page.split_vertically(HEADING_HEIGHT);
    for panel in panels {
        let (area, below) = rest.split_vertically(panel.height());
        panel.draw(&area)?;
        rest = below;
    }
    Ok(page.present()?)
}

impl Panel {
    fn height(&self) -> u32 {
        FRAME_HEIGHT + LINE_HEIGHT * self.bars.len() as u32
    }

    fn draw(&self, area: &Area<'_>) -> Result<(), Box<dyn Error>> {
        let longest = self.bars.iter().flat_map(|(_, values)| *values).fold(0.0, f64::max);
        let lines = self.bars.len() as f64;
        let mut chart = ChartBuilder::on(area)
            .caption(&self.title, (FONT, 19))
            .margin(10)
            .x_label_area_size(42)
            .y_label_area_size(LABEL_WIDTH)
            .build_cartesian_2d(0.0..1.12 * longest, 0.0..lines)?;
        (chart.configure_mesh().disable_mesh().y_labels(0).x_labels(8))
            .x_label_formatter(&|value| format!("{value:.0}"))
            .x_desc(self.axis)
            .label_style((FONT, 15))
            .draw()?;
        for (line, (label, values)) in self.bars.iter().enumerate() {
            let middle = lines - line as f64 - 0.5;
            let write = |words: &str, place, shift, side| {
                let (x, y) = chart.backend_coord(&place);
                area.draw_text(words, &text(15, side), (x + shift, y - area.get_base_pixel().1))
            };
            write(label, (0.0, middle), -8, HPos::Right)?;
            for ((&value, colour), edge) in values.iter().zip(COLOURS).zip([BAR, -BAR]) {
                let corners = [(0.0, middle), (value, middle + edge)];
                chart.plotting_area().draw(&Rectangle::new(corners, colour.filled()))?;
                write(&format!("{value:.0}"), (value, middle + edge / 2.0), 6, HPos::Left)?;
            }
        }
        Ok(())
    }
}

fn text(size: u32, side: HPos) -> TextStyle<'static> {
    TextStyle::from((FONT, size)).pos(Pos::new(side, VPos::Center))
}
