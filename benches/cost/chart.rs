//! Pairs of horizontal bars, as SVG.

use std::error::Error;
use std::path::Path;

use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

const WIDTH: i32 = 760;
const LABEL_WIDTH: i32 = 160;
const LONGEST_BAR: f64 = 520.0;
const BAR_HEIGHT: i32 = 14;
const LINE_HEIGHT: i32 = 36;
/// Orange and blue, which readers with any colour vision tell apart.
const COLOURS: [RGBColor; 2] = [RGBColor(230, 159, 0), RGBColor(0, 114, 178)];

/// Bars on one scale, which starts at 0.
pub struct Panel {
    pub title: String,
    pub bars: Vec<(String, [f64; 2])>,
}

/// The panels one below the other, under a legend that names the two `series`.
pub fn draw(path: &Path, series: [&str; 2], panels: &[Panel]) -> Result<(), Box<dyn Error>> {
    let lines: usize = panels.iter().map(|panel| panel.bars.len() + 1).sum();
    let height = (lines as u32 + 1) * LINE_HEIGHT as u32 + 10;
    let area = SVGBackend::new(path, (WIDTH as u32, height)).into_drawing_area();
    area.fill(&WHITE)?;
    let text = |text: &str, size: u32, corner| {
        let style = TextStyle::from(("sans-serif", size)).pos(Pos::new(HPos::Left, VPos::Center));
        area.draw_text(text, &style, corner)
    };
    let bar = |(x, y): (i32, i32), length: i32, colour: RGBColor, label: &str| {
        area.draw(&Rectangle::new([(x, y), (x + length, y + BAR_HEIGHT)], colour.filled()))?;
        text(label, 15, (x + length + 6, y + BAR_HEIGHT / 2))
    };

    for ((name, colour), x) in series.into_iter().zip(COLOURS).zip([LABEL_WIDTH, 2 * LABEL_WIDTH]) {
        bar((x, 12), BAR_HEIGHT, colour, name)?;
    }
    let mut y = LINE_HEIGHT;
    for Panel { title, bars } in panels {
        text(title, 19, (10, y + LINE_HEIGHT / 2))?;
        y += LINE_HEIGHT;
        let longest = bars.iter().flat_map(|(_, values)| *values).fold(0.0, f64::max);
        for (label, values) in bars {
            text(label, 16, (20, y + BAR_HEIGHT))?;
            for ((value, colour), top) in values.iter().zip(COLOURS).zip([y, y + BAR_HEIGHT]) {
                let length = (LONGEST_BAR * value / longest) as i32;
                bar((LABEL_WIDTH, top), length, colour, &format!("{value:.0}"))?;
            }
            y += LINE_HEIGHT;
        }
    }
    Ok(area.present()?)
}
