"""What every simulated process returns."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Self

import numpy as np

from plcoherency._core.settings import MAX_LENGTH, checked_integer
from plcoherency._core.types import Floats, Seed
from plcoherency.errors import SettingError

MAX_POINTS = 1_000_000_000


@dataclass(frozen=True)
class Truth:
    """A process's true exponents. `h_xy` and `h_rho` are NaN if the series are independent."""

    h_x: float
    h_y: float
    h_xy: float

    @property
    def h_rho(self) -> float:
        # Rounded so that equal exponents give exactly 0.
        return round(self.h_xy - (self.h_x + self.h_y) / 2, 12) + 0.0


class Sample(tuple[Floats, Floats]):
    """The tuple ``(x, y)``, which also carries the process's `truth`."""

    truth: Truth

    def __new__(cls, x: Floats, y: Floats, truth: Truth) -> Self:
        sample = super().__new__(cls, (x, y))
        sample.truth = truth
        return sample

    def __getnewargs__(self) -> tuple[Floats, Floats, Truth]:
        return self[0], self[1], self.truth


def checked_size(length: int, replications: int | None) -> int:
    """Check a request's size and return its length."""
    length = checked_integer("length", length, 2, MAX_LENGTH)
    count = 1 if replications is None else checked_integer("replications", replications, 1)
    if length * count > MAX_POINTS:
        raise SettingError(
            f"length x replications is past the limit of {MAX_POINTS:,} points; "
            "draw the replications in several calls"
        )
    return length


def draw_sample(
    draw: Callable[[np.random.Generator], Floats],
    length: int,
    replications: int | None,
    rng: Seed,
    truth: Truth,
) -> Sample:
    """Call `draw`, which returns shape (2, length), once per replication on one stream."""
    generator = np.random.default_rng(rng)
    pairs = np.empty((2, replications or 1, length))
    for index in range(pairs.shape[1]):
        pairs[:, index] = draw(generator)
    x, y = pairs[:, 0] if replications is None else pairs
    return Sample(x, y, truth)
