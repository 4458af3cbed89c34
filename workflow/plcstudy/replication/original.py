"""The process and the methods of Kristoufek (2017), as we read them."""

from plcoherency._stored.record import CellRecord
from plcstudy.replication.identity import Method, Process

MEMORY = [0.4, 0.2, 0.2, 0.4]


def process(correlation: float) -> Process:
    return Process("mixed_arfima", {"d": MEMORY, "correlation": correlation})


def method(name: str, end: int) -> Method:
    """`end` is what the method's table varies: s_min, tau_max or kappa_max."""
    scales = {
        "dcca": {"from": end, "to": "T/5", "step": 10},
        "hxa": {"from": 1, "to": end},
        "dmca": {"from": 3, "to": end, "step": 2},
    }
    return Method(name, {"scales": scales[name]})


def departure(cell: CellRecord, process: Process, method: Method) -> str:
    """Why a cell is not the published one with this process and method, or ""."""
    if cell.scored[0] != "h_rho":
        return f"the estimand is {cell.scored[0]}, not h_rho"
    return process.departure(cell) or method.departure(cell)


FIGURE_SPAN = 500, 100_000  # its shortest and longest series
FIGURE_PROCESS = process(1)
FIGURE_METHODS = {"dcca": method("dcca", 10), "hxa": method("hxa", 20), "dmca": method("dmca", 21)}
