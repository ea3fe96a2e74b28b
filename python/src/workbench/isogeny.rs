//! An isogeny of smooth odd degree.

use edwards_isogeny::isogeny::IsogenyChain;
use pyo3::prelude::*;

use super::{Curve, Over, Point, SmallFactors};
use crate::field::Element;

/// A chain of isogenies of prime degree.
#[pyclass(frozen, module = "edwards_isogeny._native")]
pub struct Isogeny(Over<IsogenyChain<Element>>);

#[pymethods]
impl Isogeny {
    #[new]
    fn new(py: Python<'_>, kernel: &Point, degree: SmallFactors) -> PyResult<Self> {
        Ok(Self(kernel.0.beside(kernel.0.run(py, |kernel| IsogenyChain::new(kernel, &degree))?)))
    }

    fn codomain(&self) -> Curve {
        Curve(self.0.beside(self.0.quickly(|chain| *chain.codomain())))
    }

    fn map(&self, py: Python<'_>, point: &Point) -> PyResult<Point> {
        let point = self.0.operand(&point.0)?;
        Ok(self.0.point(self.0.run(py, |chain| chain.map(point))?))
    }

    fn dual(&self, py: Python<'_>) -> PyResult<Self> {
        Ok(Self(self.0.beside(self.0.run(py, IsogenyChain::dual)?)))
    }

    fn then(&self, py: Python<'_>, next: &Self) -> PyResult<Self> {
        let next = self.0.operand(&next.0)?;
        Ok(Self(self.0.beside(self.0.run(py, |chain| chain.then(next))?)))
    }
}
