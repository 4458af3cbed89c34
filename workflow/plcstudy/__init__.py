"""The Monte Carlo workflow around the library. Only `SNAKEFILE` is public.

`study` runs any study, `replication` checks the paper's, `further` holds our own, and `runtime`
decides what runs again. Each imports only from those that come before it, and from `runtime`.
"""

from plcstudy.runtime.places import ROOT

SNAKEFILE = str(ROOT / "Snakefile")

__all__ = ["SNAKEFILE"]
