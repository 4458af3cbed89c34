"""Move aside the tables and figures that are no longer configured."""

from pathlib import Path
from typing import Any

from plcstudy.runtime.retiring import retire

snakemake: Any
note = "\n".join(retire(snakemake.params.paths))
Path(snakemake.log[0]).write_text(f"{note}\n", encoding="utf-8")
print(note)
