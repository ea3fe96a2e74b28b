//! Example 2 of the paper: a 5-isogeny of the curve x² + y² = 1 − x²y² over F19.

mod toy;

use edwards_isogeny::curve::{CurveError, EdwardsCurve};
use edwards_isogeny::isogeny::EdwardsIsogeny;
use toy::field::Toy;

fn main() -> Result<(), CurveError> {
    Toy::select(19, 1);
    let curve = EdwardsCurve::new(Toy::new(1), Toy::new(-1))?;
    let generator = curve.point(Toy::new(6), Toy::new(4))?;
    let isogeny = EdwardsIsogeny::new(&generator, 5)?;

    println!("Example 2, modulo 19");
    toy::print(&generator, &isogeny)
}
