"""Typeset the replication article from the tables and figures under a project's root."""

import json
from collections.abc import Mapping
from importlib import metadata
from pathlib import Path
from platform import python_version

import typst


def package_versions() -> dict[str, str]:
    """The versions that this job runs with. Under conda, Snakemake itself may have others."""
    packages = ["numpy", "scipy", "numba", "pandas", "matplotlib"]
    return {"python": python_version()} | {name: metadata.version(name) for name in packages}


def article_pdf(root: Path, seed: int, with_example: bool, versions: Mapping[str, str]) -> bytes:
    # With no clock and only Typst's own fonts, the bytes depend on the inputs alone.
    pdf: bytes = typst.compile(
        str(root / "paper/paper.typ"),
        root=str(root),
        sys_inputs={
            "seed": str(seed),
            "example": "yes" if with_example else "no",
            "versions": json.dumps(versions),
        },
        ignore_system_fonts=True,
        timestamp=0,
    )
    return pdf
