//! Example 1 of the paper: a 3-isogeny of the curve x² + y² = 1 − x²y² over F23.

mod toy;

use edwards_isogeny::curve::{CurveError, EdwardsCurve};
use edwards_isogeny::isogeny::EdwardsIsogeny;
use toy::field::Toy;

fn main() -> Result<(), CurveError> {
    Toy::select(23, 1);
    let curve = EdwardsCurve::new(Toy::new(1), Toy::new(-1))?;
    let generator = curve.point(Toy::new(-10), Toy::new(9))?;
    let isogeny = EdwardsIsogeny::new(&generator, 3)?;

    println!("Example 1, modulo 23");
    toy::print(&generator, &isogeny)
}
