"""Typeset the article."""

import shutil
import tempfile
from pathlib import Path
from typing import Any

from plcstudy.further.article import article_pdf, package_versions
from plcstudy.jobs.job import job
from plcstudy.jobs.outputs import atomic
from plcstudy.jobs.places import our_name

snakemake: Any
with job(snakemake) as spec:
    folder = snakemake.output[0].removesuffix("paper/paper.pdf")  # that of a storage plugin, if any
    # Typst reads below one root, and here it finds nothing that the rule does not declare.
    with tempfile.TemporaryDirectory() as root, atomic(snakemake.output[0], "wb") as file:
        for path in snakemake.input:
            copy = Path(root, our_name(path) or path.removeprefix(folder))
            copy.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(path, copy)
        versions = package_versions() | {"snakemake": spec["snakemake_version"]}
        file.write(article_pdf(Path(root), spec["seed"], spec["with_example"], versions))
