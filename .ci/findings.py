"""Fail if a verdict in tables/findings.csv differs from the committed one."""

import csv
import subprocess
import sys
from pathlib import Path

PATH = "tables/findings.csv"


def verdicts(text: str) -> dict[str, str]:
    return {row["id"]: row["verdict"] for row in csv.DictReader(text.splitlines())}


committed = verdicts(subprocess.check_output(["git", "show", f"HEAD:{PATH}"], encoding="utf-8"))
found = verdicts(Path(PATH).read_text(encoding="utf-8"))
changes = [
    f"{PATH}: {name} was {committed.get(name, 'absent')!r}, and is {found.get(name, 'absent')!r}"
    for name in committed | found
    if committed.get(name) != found.get(name)
]
sys.exit("\n".join(changes) or 0)
