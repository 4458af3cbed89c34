"""What every simulated process returns."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from numbers import Real
from typing import Self

import numpy as np

from plcoherency._core.settings import MAX_LENGTH, checked_integer
from plcoherency._core.types import Floats, Seed
from plcoherency.errors import SettingError

MAX_POINTS = 1_000_000_000


@dataclass(frozen=True, repr=False)
class Truth:
    """A process's true values. `h_xy` and `h_rho` are NaN if the series are independent.

    Attributes
    ----------
    h_x, h_y, h_xy
        The exponents. Any that is left out is NaN.
    extras
        Other true values by name, such as ``{"d": 0.3}``, for a study's ``estimand``.
    """

    h_x: float = math.nan
    h_y: float = math.nan
    h_xy: float = math.nan
    extras: Mapping[str, float] = field(default_factory=dict, hash=False, kw_only=True)

    def __post_init__(self) -> None:
        if not isinstance(self.extras, Mapping) or not all(
            isinstance(name, str) and isinstance(value, Real) for name, value in self.extras.items()
        ):
            raise SettingError(f"extras must be named numbers, as {{'d': 0.3}}, not {self.extras}")

    def __repr__(self) -> str:
        extras = f", extras={self.extras!r}" if self.extras else ""
        return f"Truth(h_x={self.h_x!r}, h_y={self.h_y!r}, h_xy={self.h_xy!r}{extras})"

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


def checked_size(length: int, replications: int | None) -> tuple[int, int | None]:
    length = checked_integer("length", length, 2, MAX_LENGTH)
    count = None if replications is None else checked_integer("replications", replications, 1)
    if length * (count or 1) > MAX_POINTS:
        raise SettingError(
            f"length x replications is past the limit of {MAX_POINTS:,} points; "
            "draw the replications in several calls"
        )
    return length, count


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
