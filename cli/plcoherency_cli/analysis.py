"""Run several methods on one loaded pair, for the command line and the workflow alike."""

from __future__ import annotations

import textwrap
import warnings
from argparse import Namespace
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, cast

import numpy as np
import pandas as pd
from tqdm import tqdm

from plcoherency import (
    CoherencyWarning,
    DataError,
    Fit,
    ScalingFit,
    SettingError,
    WaveletFit,
    WhittleFit,
)
from plcoherency._core import registry
from plcoherency._core.fit import EXPONENTS, has_slope
from plcoherency._diagnostics import causes
from plcoherency._many.wording import Place, worded
from plcoherency._scaling.fit import share_surrogates
from plcoherency._spectral.wavelet.fit import sentences_of
from plcoherency._spectral.wavelet.verdict import NO_POWER_LAW, is_only_just
from plcoherency_cli.answer import answer, has_no_estimate, marks
from plcoherency_cli.arguments import method_options
from plcoherency_cli.clock import Clock
from plcoherency_cli.files.pairing import Data
from plcoherency_cli.output import aligned, json_ready, number, page
from plcoherency_cli.preparation import cycle_remedy, prepared_pair

if TYPE_CHECKING:
    from matplotlib.figure import Figure

EXTRAS = [
    "scales",
    "rho",
    "bandwidth",
    "p_value",
    "converged",
    "misfit",
    "delay",
    "verdict",
    "falls_over",
    "detectable_fall",
    "lag",
]
# At one scale, each of these curves is one number, and so has a column in the table.
AT_ONE_SCALE = ("scales", "rho", "rho_lower", "rho_upper", "band")
LINE_WIDTH = 96


@dataclass(frozen=True)
class Analysis:
    data: Data
    fits: dict[str, Fit]
    results: dict[str, dict[str, Any]]
    answer: list[str]
    notes: list[str]
    surrogates: bool

    def as_json(self) -> dict[str, Any]:
        verdict = self.results.get("wavelet", {}).get("verdict")
        found = {"verdict": verdict, "answer": " ".join(self.answer), "results": self.results}
        return dict(json_ready(pair_facts(self.data) | found | {"notes": self.notes}))

    def as_table(self) -> pd.DataFrame:
        """One row per method."""
        facts = pair_facts(self.data)
        pair = dict(zip("xy", self.data.names, strict=True))
        counts = {name: facts[name] for name in ("n", "dropped", "unmatched")}
        rows, points = [], []
        for method, result in self.results.items():
            scalars = {name: item for name, item in result.items() if not isinstance(item, list)}
            lower, upper = result.get("confidence_interval", (None, None))
            rows.append({**pair, "method": method, **counts, **scalars})
            rows[-1] |= {"lower": lower, "upper": upper, "doubts": ", ".join(result["doubts"])}
            curves = () if has_slope(result.get("scales", ())) else AT_ONE_SCALE
            points.append({key: result[key][0] for key in curves if key in result})
        return pd.DataFrame(rows).join(pd.DataFrame(points).rename(columns={"scales": "scale"}))

    def as_text(self) -> str:
        rows, tests = [["method", "H_rho", "H_x", "H_y", "H_xy", "from", ""]], []
        for name, result in self.results.items():
            basis = ", ".join(self.fits[name]._basis()[1:]) or "all the data"
            mark = f"! doubtful: {', '.join(result['doubts'])}" if result["doubts"] else ""
            rows.append(
                [name, *(number(getattr(self.fits[name], key)) for key in EXPONENTS), basis, mark]
            )
            if parts := list(_test_phrases(self.fits[name], result)):
                tests.append(f"{name}: {'; '.join(parts)}")
        wrap = textwrap.TextWrapper(LINE_WIDTH, break_on_hyphens=False).wrap
        lead = [line for sentence in self.answer for line in wrap(sentence)]
        notes = [f"Note: {note}." for note in self.notes]
        return page(lead, pair_lines(self.data), aligned(rows, left=(0, 5, 6)), tests, notes)

    def figure(self) -> Figure:
        from plcoherency_cli.figures import fits_figure  # matplotlib is slow to import

        with warnings.catch_warnings(action="ignore", category=CoherencyWarning):
            return fits_figure(list(self.fits.values()), self.data.names, self.surrogates)


def pair_facts(data: Data) -> dict[str, Any]:
    series = {"n": len(data.x), "columns": list(data.names), "transform": data.transforms}
    return series | {"dropped": data.dropped, "unmatched": data.unmatched, "time": data.understood}


def pair_lines(data: Data) -> list[str]:
    counts = f"{len(data.x):,} points used; {data.dropped:,} rows dropped for missing values"
    if data.unmatched:
        counts += f"; {data.unmatched:,} dates are in one file only"
    return [f"x: {data.names[0]}", f"y: {data.names[1]}", *data.description, counts]


def line_of(data: Data) -> Place:
    return lambda side, position: f"on {data.place(side, position)}"


def analyse(args: Namespace, more: Callable[[str, int], dict[str, Any]] | None = None) -> Analysis:
    """Do what the flags of `plcoherency estimate` ask, turning warnings into notes.

    `more(method, length)` gives a method further options.
    """
    options = method_options(args)
    data, faults = prepared_pair(args)
    remedies = dict(causes.FLAG_REMEDIES)

    def named(problem: Exception) -> str:
        return worded(problem, data.names, line_of(data), remedies)

    fits, errors = {}, []
    raised: dict[str, list[Warning]] = {name: list(faults) for name in options}
    for name in tqdm(options, desc="methods", delay=1, leave=False, disable=None):
        options[name] |= more(name, len(data.x)) if more else {}
        try:
            with _collecting(raised[name]):
                fits[name] = registry.find("methods", name)(data.x, data.y, **options[name])
        except (DataError, SettingError) as error:
            errors.append(f"{name}: {named(error)}")
            # A method that nobody asked for by name need not stop the others.
            if args.method or options[name]:
                raise type(error)(errors[-1]) from None
    if not fits:
        raise DataError(f"no method could run. {'. '.join(errors)}")
    if isinstance(whittle := fits.get("whittle"), WhittleFit) and whittle.misfit:
        fits["whittle"] = replace(whittle, h_x=np.nan, h_y=np.nan, h_xy=np.nan, p_value=np.nan)
    if isinstance(wavelet := fits.get("wavelet"), WaveletFit) and wavelet._rows[0].is_filtered_out:
        fits["wavelet"] = replace(wavelet, h_xy=np.nan)
    surrogates = not args.no_surrogates
    if surrogates:
        share_surrogates([fit for fit in fits.values() if isinstance(fit, ScalingFit)])
    results = {}
    for name, fit in fits.items():
        with _collecting(raised[name]):
            results[name] = _result(fit, surrogates)
        if options[name].get("weighted"):
            results[name]["weighted"] = True

    doubts = {
        name: [causes.cause_of(each) for each in raised[name] if isinstance(each, CoherencyWarning)]
        for name in fits
    }
    verdict = results.get("wavelet", {}).get("verdict")
    for name, result in results.items():
        result["doubts"] = marks(doubts[name])
        if verdict in NO_POWER_LAW and name != "wavelet":
            result["doubts"].append(verdict)
        if name == "wavelet" and is_only_just(verdict, result["p_value"]):
            result["doubts"].append("only just found")
    by_topic: dict[object, str] = {}
    every = [each for name in fits for each in raised[name]]
    remedies |= dict.fromkeys([c.keyword for c in causes.CYCLES], cycle_remedy(data, args, every))
    for warning in every:
        by_topic.setdefault(_topic(warning), named(warning))
    notes = dict.fromkeys([*data.notes, *by_topic.values(), *(f"left out {e}" for e in errors)])
    lead = ["There is no verdict, because the method that gives it, wavelet, was not run."]
    if "wavelet" in options:
        lead = ["There is no verdict, because wavelet could not run, as a note below explains."]
    if isinstance(wavelet, WaveletFit):
        duration = data.clock.duration if data.clock != Clock() and not data.uneven else None
        words = sentences_of(wavelet, names=data.names, duration=duration, place=line_of(data))
        lead = answer(words, doubts["wavelet"], bool(args.remove_cycle))
        if has_no_estimate(wavelet.verdict, wavelet.p_value):  # so the text and the plot show none
            fits["wavelet"] = replace(wavelet, h_xy=np.nan)
    return Analysis(data, fits, results, lead, list(notes), surrogates)


@contextmanager
def _collecting(raised: list[Warning]) -> Iterator[None]:
    with warnings.catch_warnings(record=True, action="always") as caught:
        yield
    raised += [cast(Warning, each.message) for each in caught or []]


def _result(fit: Any, surrogates: bool) -> dict[str, Any]:
    result: dict[str, Any] = {name: float(getattr(fit, name)) for name in EXPONENTS}
    result |= {key: np.asarray(getattr(fit, key)).tolist() for key in EXTRAS if hasattr(fit, key)}
    if isinstance(fit, ScalingFit) and surrogates:
        result["band"] = fit.significance_band().tolist()
    if hasattr(fit, "rho_interval"):
        result["rho_lower"], result["rho_upper"] = np.array(fit.rho_interval(0.95)).tolist()
    if hasattr(fit, "confidence_interval"):
        result["confidence_interval"] = list(fit.confidence_interval(0.95))
        if isinstance(fit, WhittleFit) and fit.misfit:
            result["confidence_interval"] = [np.nan, np.nan]
    return result


def _test_phrases(fit: Fit, result: dict[str, Any]) -> Iterator[str]:
    if not has_slope(result.get("scales", ())) and "rho" in result:
        yield f"rho is {result['rho'][0]:.4f} at the one scale; H_rho needs two"
    if "verdict" in result:
        yield f"verdict '{result['verdict']}'"
    lower, upper = result.get("confidence_interval", (np.nan, np.nan))
    if not np.isnan(lower):
        yield f"95% interval for {fit._interval_of or 'H_rho'} [{lower:.4f}, {upper:.4f}]"
    if np.isfinite(p_value := result.get("p_value", np.nan)):
        yield f"p-value for {fit._test_of} {'< 0.001' if p_value < 0.001 else f'is {p_value:.3f}'}"


def _topic(warning: Exception) -> object:
    """Warnings with one topic give one note: several methods may find the same fault."""
    if not isinstance(warning, CoherencyWarning) or not warning.cause:
        return str(warning)
    subjects = {"series": warning.series, "pair": None, "method": warning.method}
    return warning.cause, subjects[causes.cause_of(warning).about]
