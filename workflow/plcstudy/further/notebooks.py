"""Run the shipped notebooks."""

import tempfile
from pathlib import Path

import nbformat
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient

from plcstudy.runtime.environment import prepend
from plcstudy.runtime.places import IN_CHECKOUT, PACKAGES

LIBRARY = PACKAGES["src/plcoherency"]


def library_files() -> list[Path]:
    """The kernel is a process of its own, whose imports of the library the job cannot see."""
    return [path for path in LIBRARY.rglob("*") if path.suffix in (".py", ".csv")]


def executed(path: str, folder: Path) -> str:
    """The notebook with its outputs, from a run in `folder`."""
    notebook = nbformat.read(path, as_version=4)
    # With no folders to search, a kernel that the user has registered cannot replace this Python.
    kernels = KernelSpecManager(kernel_dirs=[])
    with tempfile.TemporaryDirectory() as scratch:
        # Under --sdm conda the kernel lacks the library, and must not get its neighbours too.
        Path(scratch, LIBRARY.name).symlink_to(LIBRARY)
        prepend("PYTHONPATH", LIBRARY.parent if IN_CHECKOUT else Path(scratch))
        # Not TCP, which other users could listen to.
        kernel = AsyncKernelManager(kernel_spec_manager=kernels, transport="ipc", ip=f"{scratch}/k")
        NotebookClient(notebook, km=kernel).execute(cwd=str(folder), cleanup_kc=True)
    return f"{nbformat.writes(notebook)}\n"
