"""Run the shipped notebooks."""

import os
import tempfile
from pathlib import Path

import nbformat
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient

import plcoherency
from plcstudy.jobs import made
from plcstudy.jobs.environment import prepend
from plcstudy.jobs.places import IN_CHECKOUT
from plcstudy.jobs.retiring import keep_copy

USERS_FOLDER = Path("notebooks")  # which no run changes otherwise
LIBRARY = Path(plcoherency.__file__).parent


def keep_users_work(notebook: Path) -> None:
    """Call this before replacing an executed notebook."""
    if notebook.exists() and not made.is_as_made(str(notebook), made.by_output()):
        copy = keep_copy(notebook, USERS_FOLDER / notebook.name)
        print(f"{notebook} was changed after we ran it. That version is now {copy}.")


def executed(path: str, folder: Path) -> str:
    """The notebook with its outputs, from a run in `folder`."""
    notebook = nbformat.read(path, as_version=4)
    # With no folders to search, a kernel that the user has registered cannot replace this Python.
    kernels = KernelSpecManager(kernel_dirs=[])
    with tempfile.TemporaryDirectory() as scratch:
        # Under --sdm conda the kernel lacks the library, and must not get its neighbours too.
        Path(scratch, LIBRARY.name).symlink_to(LIBRARY)
        prepend("PYTHONPATH", LIBRARY.parent if IN_CHECKOUT else Path(scratch))
        # The kernel then draws into the notebook, whatever the user has set for Matplotlib.
        os.environ.pop("MPLBACKEND", None)
        os.environ["MATPLOTLIBRC"] = os.devnull
        # Not TCP, which other users could listen to.
        kernel = AsyncKernelManager(kernel_spec_manager=kernels, transport="ipc", ip=f"{scratch}/k")
        NotebookClient(notebook, km=kernel).execute(cwd=str(folder), cleanup_kc=True)
    return f"{nbformat.writes(notebook)}\n"
