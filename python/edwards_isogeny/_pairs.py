"""A check on arguments that are lists of pairs, such as batches and factors."""

from collections.abc import Iterable
from typing import TypeVar

FirstT = TypeVar("FirstT")
SecondT = TypeVar("SecondT")


def pairs(items: Iterable[tuple[FirstT, SecondT]]) -> list[tuple[FirstT, SecondT]]:
    """The items as a list. Anything but an iterable of pairs is a `TypeError`."""
    found = [tuple(item) for item in items]
    if isinstance(items, str | bytes) or any(len(item) != 2 for item in found):
        raise TypeError("expected an iterable of pairs")
    return found  # type: ignore[return-value]
