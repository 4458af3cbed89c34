"""The Monte Carlo workflow around the library. Only `SNAKEFILE` is public.

Data flows through `config`, `fitting`, `summary`, `exhibits` and `published`. `checks` refuses
mistakes first, and `jobs` says what each job depends on. `replication` is the paper, and `further`
what we add.
"""

from plcstudy.jobs.places import ROOT

SNAKEFILE = str(ROOT / "Snakefile")

__all__ = ["SNAKEFILE"]
