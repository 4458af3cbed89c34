"""The measures that are computed only where a study asks for them."""

import csv
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from plcstudy.exhibits.shown import quantile_names
from plcstudy.published.reading import TableError, read_published
from plcstudy.summary.measures import MEASURES, measure


def requested_measures(study: Mapping[str, Any]) -> list[str]:
    """Its quantiles, and the further measures that its table, figure or published table has."""
    named = [name for key in ("table", "figure") for name in study.get(key, {}).get("measures", [])]
    if "published" in study:
        with suppress(TableError, csv.Error):  # the check of the published table reports it
            _, rows = read_published(Path(study["published"]["file"]))
            named += [name for name in rows[0].values if not measure(name).root_of]
    further = [name for name, each in MEASURES.items() if each.on_request and name in named]
    return [*quantile_names(study), *further]
