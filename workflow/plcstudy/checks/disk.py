"""Say before a run that its kept series will be large."""

from functools import cache
from pathlib import Path

from plcstudy.config.plan import Plan
from plcstudy.config.spelling import indices

BYTES_PER_POINT = 16  # x and y, in double precision
LARGE = 2e9


@cache
def disk_notice(plan: Plan) -> str | None:
    """None if they are small, or all there already."""
    sharing = (first for first, *_ in plan.groups.values())
    kept = [cell for cell in sharing if cell.keep_series and not cell.variant.replications_per_job]
    points = {
        f"results/series/{cell.design.path}/{chunk}.npy": len(indices(chunk)) * cell.design.length
        for cell in kept
        for chunk in cell.chunks
    }
    size = BYTES_PER_POINT * sum(points.values())
    if size <= LARGE or all(Path(path).exists() for path in points):
        return None
    return (
        f"Disk: in all, the configured studies keep {size / 1e9:,.1f} GB of series in "
        "results/series/. To keep none, set keep_series_up_to: 0, at the top and in "
        "any study that has its own. No result changes."
    )
