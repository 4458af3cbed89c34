"""Other readings of the paper's text than the one that we adopt."""

from dataclasses import replace

from plcstudy.replication.identity import Method, Process


def overlapping_increments(process: Process, method: Method) -> tuple[Process, Method]:
    return process, replace(method, options={**method.options, "overlap": True})


def detrended_profiles(process: Process, method: Method) -> tuple[Process, Method]:
    return process, replace(method, options={**method.options, "detrend": True})


def truncated_simulator(process: Process, method: Method) -> tuple[Process, Method]:
    return Process("truncated_arfima", {**process.parameters, "lags": 100}), method
