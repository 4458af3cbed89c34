"""Typeset the article."""

import shutil
import tempfile
from pathlib import Path
from typing import Any

from plcstudy.further.article import article_pdf, package_versions
from plcstudy.runtime.jobs import atomic, start_job
from plcstudy.runtime.states import OURS, name_of

snakemake: Any
start_job(snakemake)
folder = snakemake.output[0].removesuffix("paper/paper.pdf")  # that of a storage plugin, if any
# Typst reads below one root, and here it finds nothing that the rule does not declare.
with tempfile.TemporaryDirectory() as root, atomic(snakemake.output[0], "wb") as file:
    for path in snakemake.input:
        copy = Path(root, name_of(path.removeprefix(folder)).removeprefix(OURS))
        copy.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(path, copy)
    params = snakemake.params
    versions = package_versions() | {"snakemake": params.snakemake_version}
    file.write(article_pdf(Path(root), params.seed, params.with_example, versions))
