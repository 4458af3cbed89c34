"""What every estimator returns."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, ClassVar

import numpy as np

from plcoherency._core.types import PerPair

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import FigureBase
    from numpy.typing import ArrayLike

EXPONENTS = ("h_rho", "h_x", "h_y", "h_xy")
LOCAL_SLOPE = "the local slope"


def has_slope(scales: ArrayLike) -> bool:
    """A fit at one scale has none. It gives that scale's rho, and NaN exponents."""
    return np.shape(scales) != (1,)


def p_phrase(p_value: float) -> str:
    return "p < 0.001" if p_value < 0.001 else f"p = {p_value:.3f}"


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class Fit:
    """Estimated exponents: floats for one pair, arrays for a batch.

    Attributes
    ----------
    method : str
        The estimator's name.
    n : int
        The number of points used.
    h_x, h_y, h_xy
        The Hurst exponent of each series, and the bivariate one.
    h_rho
        The power-law coherency, ``h_xy - (h_x + h_y) / 2``.
    """

    method: str
    n: int
    h_x: PerPair
    h_y: PerPair
    h_xy: PerPair
    # What `confidence_interval` is for, as the output words it. A user's method does not say.
    _interval_of: ClassVar[str] = ""
    # The null hypothesis of `p_value`, as the output words it.
    _test_of: ClassVar[str] = "H_rho = 0"

    @property
    def h_rho(self) -> PerPair:
        return self.h_xy - (self.h_x + self.h_y) / 2

    def plot(
        self,
        names: tuple[str, str] = ("x", "y"),
        figure: FigureBase | None = None,
        *,
        band: bool = True,
    ) -> FigureBase:
        """Draw the curves behind the estimate of one pair, with their fits.

        Parameters
        ----------
        names
            Labels for the two series.
        figure
            Where the panels go. The default is a new figure.
        band
            Draw the significance band of a scale-based method, which takes surrogates.

        Returns
        -------
        matplotlib.figure.FigureBase
        """
        from plcoherency._core import plots  # keeps matplotlib out of Monte Carlo jobs

        figure = plots.canvas(figure, plots.ROW_SIZE, is_batch=np.ndim(self.h_x) > 0)
        left, right = figure.subplots(1, 2)
        labels = plots.plain(names[0]), plots.plain(names[1])
        self._draw(left, right, labels, band)
        estimate = rf"$H_\rho = {self.h_rho:.3f}$ from {self.n:,} points"
        title = estimate if np.isfinite(self.h_rho) else ", ".join(self._basis())
        figure.suptitle(f"{plots.plain(self.method)}: {title}")
        return figure

    def _legend(self, names: tuple[str, str]) -> list[str]:
        exponents = zip((*names, "cross"), (self.h_x, self.h_y, self.h_xy), strict=True)
        return [name if np.isnan(h) else f"{name} (H = {h:.2f})" for name, h in exponents]

    def _draw(self, left: Axes, right: Axes, names: tuple[str, str], band: bool) -> None:
        left.bar(["$H_x$", "$H_y$", "$H_{xy}$"], [self.h_x, self.h_y, self.h_xy], color="0.6")
        right.set_visible(False)

    def _basis(self) -> list[str]:
        """Short phrases that say what the estimate rests on."""
        return [f"{self.n:,} points"]

    def _estimates(self) -> dict[str, PerPair]:
        return {"H_rho": self.h_rho, "H_x": self.h_x, "H_y": self.h_y, "H_xy": self.h_xy}

    def __repr__(self) -> str:
        lines = [f"{self.method}: {', '.join(self._basis())}"]
        pairs = np.size(self.h_x)
        if np.ndim(self.h_x) == 0:
            lines += [f"  {name:<6}{value:8.4f}" for name, value in self._estimates().items()]
        else:
            lines.append(f"  mean (SD) over {pairs:,} pairs")
            lines += [
                f"  {name:<6}{np.mean(values):8.4f} ({np.std(values):.4f})"
                for name, values in self._estimates().items()
                if pairs
            ]
        return "\n".join(lines)
