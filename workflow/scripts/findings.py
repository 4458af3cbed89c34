"""Check the report's own conclusions."""

import json
from itertools import chain
from pathlib import Path
from typing import Any

import pandas as pd

from plcoherency._internal import read_results
from plcstudy.checks.claims import judge
from plcstudy.checks.findings import detrended_reading, explanations
from plcstudy.checks.wavelet_findings import intervals, wavelet_test, whittle_on_nulls
from plcstudy.checks.whittle_findings import contest, inside_the_model, levelling_off
from plcstudy.runtime.jobs import start_job
from plcstudy.tables import write_csv

snakemake: Any
start_job(snakemake)
tables = dict.fromkeys(snakemake.params.optional, pd.DataFrame())
tables |= {Path(path).parent.name: read_results(path) for path in snakemake.input.studies}
tables |= {Path(path).stem: read_results(path) for path in snakemake.input.explanations}
wavelet = wavelet_test, intervals
whittle = inside_the_model, contest, whittle_on_nulls, levelling_off
findings = chain(*(group(tables) for group in (explanations, *wavelet, *whittle)))
count = json.loads(Path(snakemake.input.statements).read_bytes())["replications"]
reading = detrended_reading(tables, pd.read_csv(snakemake.input.published), count)
write_csv(snakemake.output[0], judge(chain(findings, reading)))
