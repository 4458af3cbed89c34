"""How long a job will take, from trial draws and fits: its limit on a cluster, and advice."""

import math

# A longer job is worth splitting: it leaves cores idle, shows no progress, and is lost if killed.
LONG_JOB_SECONDS = 180
# Starting a job takes about a second, which is little beside this.
GOOD_JOB_SECONDS = 30


def shipped_seconds(length: int) -> float:
    """Above what any shipped process or method was measured to take, with its usual settings."""
    return 0.1 + 2e-6 * length


def time_limit(seconds: float) -> int:
    """In minutes. A node can be slower than the machine of the trial, and some fits are harder."""
    return 10 + math.ceil(3 * seconds / 60)


def advice(job_seconds: float, fit_seconds: float, length: int, fewest: int) -> str:
    """For a long job. `fit_seconds` are its slowest method's, and `fewest` limits the jobs."""
    size = max(int(float(f"{GOOD_JOB_SECONDS / fit_seconds:.1g}")), fewest)
    minutes = job_seconds / 60
    duration = f"{minutes:.0f} minutes" if minutes < 120 else f"{minutes / 60:,.0f} hours"
    return (
        f"at T = {length:,}, one job will take about {duration}, on one core. To use every core, "
        "and to keep these fits when the study changes, put this line in that entry:\n"
        f"    replications_per_job: {size}"
    )
