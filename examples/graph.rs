//! Draws the supersingular 3- and 5-isogeny graphs of a small prime, as SVG on standard output. An
//! SIDH secret is a walk in one of them, on a prime for which they have about 2^759 vertices.

#[allow(dead_code)]
#[path = "toy/field.rs"]
mod field;

use std::f64::consts::TAU;

use chacha20::ChaCha8Rng;
use edwards_isogeny::curve::{CurveError, EdwardsCurve};
use edwards_isogeny::isogeny::EdwardsIsogeny;
use edwards_isogeny::rand_core::SeedableRng;
use field::Toy;

/// 60 divides p + 1, so the 3- and 5-torsion of every curve lies over Fp2.
const P: u32 = 239;

/// For each curve, the j-invariants of its ℓ + 1 neighbours.
type Graph = Vec<(Toy, Vec<Toy>)>;

/// Walks from the curve with d = −1 until no new j turns up.
fn explore(degree: u32) -> Result<Graph, CurveError> {
    let (mut graph, rng) = (Graph::new(), &mut ChaCha8Rng::seed_from_u64(0));
    let mut waiting = vec![EdwardsCurve::new(Toy::new(1), Toy::new(-1))?];
    while let Some(curve) = waiting.pop() {
        if graph.iter().all(|(j, _)| *j != curve.j_invariant()) {
            let group = [(u64::from(P) + 1, 1)];
            let [p, q] = curve.torsion_basis_vartime((degree.into(), 1), &group, rng)?;
            let mut neighbours = Vec::new();
            for kernel in (0..degree.into()).map(|k: u64| p + q * k).chain([q]) {
                let codomain = *EdwardsIsogeny::new(&kernel, degree)?.codomain();
                neighbours.push(codomain.j_invariant());
                waiting.push(codomain);
            }
            graph.push((curve.j_invariant(), neighbours));
        }
    }
    // The same order in every graph.
    graph.sort_by_cached_key(|(j, _)| Toy::all().position(|element| element == *j));
    Ok(graph)
}

/// The vertices on a circle about the origin, with one edge for an isogeny and its dual, and one
/// loop for each kernel that leads back to the same curve.
fn draw(graph: &Graph, colour: &str) {
    let at = |index: usize, radius: f64| {
        let (sin, cos) = (TAU * index as f64 / graph.len() as f64).sin_cos();
        (radius * sin, -radius * cos)
    };
    println!(r#"<g fill="none" stroke="{colour}" stroke-width="1.5" stroke-opacity="0.8">"#);
    for (from, (j, neighbours)) in graph.iter().enumerate() {
        for (to, (other, back)) in graph.iter().enumerate().skip(from) {
            // At j = 0 and 1728, automorphisms give several kernels the same dual.
            let count = |list: &[Toy], j| list.iter().filter(|&entry| entry == j).count();
            for edge in 0..count(neighbours, other).min(count(back, j)) {
                let ((x, y), (x2, y2), shift) = (at(from, 150.0), at(to, 150.0), edge as f64);
                if from == to {
                    let radius = 8.0 + 3.0 * shift;
                    let (x, y) = at(from, 150.0 - radius);
                    println!(r#"<circle cx="{x:.1}" cy="{y:.1}" r="{radius}"/>"#);
                } else {
                    // Each further edge between the same two curves bends a little more.
                    let bend = 20.0 * shift / (x - x2).hypot(y - y2);
                    let u = (x + x2) * 0.27 + (y - y2) * bend;
                    let v = (y + y2) * 0.27 + (x2 - x) * bend;
                    println!(r#"<path d="M{x:.1} {y:.1}Q{u:.1} {v:.1} {x2:.1} {y2:.1}"/>"#);
                }
            }
        }
    }
    println!("</g>");
    for (index, (j, _)) in graph.iter().enumerate() {
        let ((x, y), (left, top)) = (at(index, 150.0), at(index, 165.0));
        let anchor = if index == 0 {
            "middle"
        } else if x > 0.0 {
            "start"
        } else {
            "end"
        };
        println!(r#"<circle cx="{x:.1}" cy="{y:.1}" r="4.5"/>"#);
        println!(r#"<text x="{left:.1}" y="{top:.1}" dy="4" text-anchor="{anchor}">{j:?}</text>"#);
    }
}

fn main() -> Result<(), CurveError> {
    Toy::select(P, 2);
    println!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 920 430" font-family="sans-serif" font-size="12">"#
    );
    println!(r#"<rect width="920" height="430" rx="8" fill="white"/>"#);
    for (degree, middle, colour) in [(3, 245, "#0072b2"), (5, 705, "#d55e00")] {
        let graph = explore(degree)?;
        // The number of supersingular j, for p ≡ 11 (mod 12).
        assert_eq!(graph.len() as u32, P / 12 + 2);
        println!(r#"<g transform="translate({middle} 220)">"#);
        println!(
            r#"<text y="-192" text-anchor="middle" font-size="16" fill="{colour}">{degree}-isogenies</text>"#
        );
        draw(&graph, colour);
        println!("</g>");
    }
    let square = Toy::at(P) * Toy::at(P);
    let caption = format!("The supersingular j-invariants modulo {P}, with w² = {square:?}");
    println!(r#"<text x="460" y="416" text-anchor="middle">{caption}</text></svg>"#);
    Ok(())
}
