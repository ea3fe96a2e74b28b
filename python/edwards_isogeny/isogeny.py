"""Isogenies of smooth odd degree, as values."""

from __future__ import annotations

import functools
import math
import operator
from collections import Counter
from typing import NamedTuple

from . import _native, _numbers
from ._numbers import Order
from .curve import EdwardsCurve, Point
from .errors import DegreeError, MismatchError

__all__ = ["Isogeny"]


class _Part(NamedTuple):
    """One call of the constructor, or the dual of one."""

    kernel: Point
    degree: int
    is_dual: bool
    forward: _native.Isogeny

    def is_same(self, other: _Part) -> bool:
        """Whether the kernels are one subgroup, whichever points generate it."""
        return (
            (self.degree, self.is_dual) == (other.degree, other.is_dual)
            and self.kernel.curve == other.kernel.curve
            and self.forward.map(other.kernel._point).is_identity()
        )

    def __reduce__(self) -> tuple[object, ...]:
        # It comes back as an `Isogeny`, so that a pickle holds public names alone.
        if self.is_dual:
            return Isogeny.dual, (self._replace(is_dual=False),)
        return Isogeny, (self.kernel, self.degree)


class Isogeny:
    """The isogeny whose kernel a point generates, onto the curve of the paper's Theorem 2.

    `degree` is the order of `kernel`; else `OrderError`. It is odd, and its primes add up to less
    than 2^20; else `DegreeError`.

    Call it on a point. `psi * phi` is the composition, with `phi` first. Two isogenies are equal if
    they are composed alike, from the same subgroups; other compositions may give the same map.

    >>> from edwards_isogeny import EdwardsCurve, Fp
    >>> E = EdwardsCurve(Fp(23), a=1, d=-1)
    >>> phi = Isogeny(E(-10, 9), 3)
    >>> phi.dual()(phi(E(3, 6))) == 3 * E(3, 6)
    True
    """

    __slots__ = ("_chain", "_codomain", "_domain", "_parts")
    _chain: _native.Isogeny
    _codomain: EdwardsCurve
    _domain: EdwardsCurve
    _parts: tuple[_Part, ...]

    def __new__(cls, kernel: Point, degree: Order) -> Isogeny:
        """Walks from the kernel to the codomain."""
        if not isinstance(kernel, Point):
            raise TypeError(f"expected a Point, found {type(kernel).__name__}")
        factors = _numbers.smooth(degree)
        # A step of degree ℓ keeps about ℓ kB, and Rust aborts where memory runs out.
        if sum(prime * exponent for prime, exponent in factors) >= 2**20:
            raise DegreeError("the degrees of an isogeny's steps must add up to less than 2^20")
        chain = _native.Isogeny(kernel._point, factors)
        part = _Part(kernel, _numbers.product(factors), is_dual=False, forward=chain)
        return cls._wrap(kernel.curve, chain, (part,))

    @classmethod
    def _wrap(
        cls, domain: EdwardsCurve, chain: _native.Isogeny, parts: tuple[_Part, ...]
    ) -> Isogeny:
        self = object.__new__(cls)
        self._chain, self._domain, self._parts = chain, domain, parts
        self._codomain = EdwardsCurve._wrap(domain.field, chain.codomain())
        return self

    @property
    def domain(self) -> EdwardsCurve:
        """The curve that it maps from."""
        return self._domain

    @property
    def codomain(self) -> EdwardsCurve:
        """The curve that it maps to."""
        return self._codomain

    @property
    def degree(self) -> int:
        """The number of points in its kernel."""
        return math.prod(part.degree for part in self._parts)

    def __call__(self, point: Point) -> Point:
        """The image of a point of the domain."""
        return Point._wrap(self._codomain, self._chain.map(self._domain._point_of(point)))

    def dual(self) -> Isogeny:
        """The isogeny back to the domain which, after this one, multiplies by the degree."""
        parts = tuple(part._replace(is_dual=not part.is_dual) for part in reversed(self._parts))
        return self._wrap(self._codomain, self._chain.dual(), parts)

    def __mul__(self, first: Isogeny) -> Isogeny:
        if not isinstance(first, Isogeny):
            return NotImplemented
        if first._codomain != self._domain:
            raise MismatchError(f"{first._codomain!r} is not the next domain, {self._domain!r}")
        return self._wrap(first._domain, first._chain.then(self._chain), first._parts + self._parts)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Isogeny):
            return NotImplemented
        ours, theirs = self._parts, other._parts
        return len(ours) == len(theirs) and all(map(_Part.is_same, ours, theirs))

    def __hash__(self) -> int:
        return hash((self._domain, self._codomain, self.degree))

    def __repr__(self) -> str:
        primes: Counter[int] = Counter()
        for part in self._parts:
            primes.update(dict(_numbers.factored(part.degree)))
        powers = (f"{prime}^{count}".removesuffix("^1") for prime, count in sorted(primes.items()))
        return f"<Isogeny of degree {' * '.join(powers) or 1} over {self._domain.field!r}>"

    def __reduce__(self) -> tuple[object, ...]:
        return functools.reduce, (operator.mul, self._parts[::-1])
