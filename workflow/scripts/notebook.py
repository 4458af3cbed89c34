"""Run a notebook in this environment, and keep a copy with its outputs."""

import tempfile
from pathlib import Path
from typing import Any

import nbformat
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient

from plcstudy.runtime.environment import prepare_jobs
from plcstudy.runtime.jobs import atomic, start_job

snakemake: Any
start_job(snakemake)
prepare_jobs()  # again, for the kernel: --sdm conda drops PYTHONPATH
notebook = nbformat.read(snakemake.input.notebook, as_version=4)
# With no folders to search, a kernel that the user has registered cannot replace this Python.
kernels = KernelSpecManager(kernel_dirs=[])
# Two levels below the study's folder, as the notebooks' own folder is below the checkout.
folder = str(Path(snakemake.output[0]).parent)
with tempfile.TemporaryDirectory() as sockets:  # not TCP, which other users could listen to
    kernel = AsyncKernelManager(kernel_spec_manager=kernels, transport="ipc", ip=f"{sockets}/k")
    NotebookClient(notebook, km=kernel).execute(cwd=folder, cleanup_kc=True)
with atomic(snakemake.output[0]) as file:
    nbformat.write(notebook, file)
