"""Move aside the tables and figures that are no longer configured."""

import shutil
from pathlib import Path
from typing import Any

from plcstudy.runtime import receipts

snakemake: Any
for path in snakemake.params.paths:
    (receipts.RETIRED / path).parent.mkdir(parents=True, exist_ok=True)
    shutil.move(path, receipts.RETIRED / path)
    receipts.path_of(path).unlink(missing_ok=True)
note = f"No longer configured, so moved to {receipts.RETIRED}/: {', '.join(snakemake.params.paths)}"
Path(snakemake.log[0]).write_text(f"{note}\n", encoding="utf-8")
print(note)
