"""Run a user's code in a folder that holds what its fingerprint names, and nothing else."""

import os
import shutil
import sys
from collections.abc import Iterable, Iterator
from contextlib import chdir, contextmanager, suppress
from pathlib import Path

from plcoherency._core import registry
from plcstudy.jobs.digests import Fingerprint, changed_during_run, digest_of, within
from plcstudy.jobs.guards import Guards
from plcstudy.jobs.places import MEASURES, OWN_FOLDERS

# A copy is safe from edits and from other jobs. A file of more bytes than this is only linked.
LARGEST_COPY = 20_000_000


@contextmanager
def working_folder(top: Path, fingerprint: Fingerprint, inputs: Iterable[str]) -> Iterator[Guards]:
    """Afterwards `top` holds only what the code wrote. The job's `inputs` are linked into it."""
    study, top, inputs = Path.cwd(), top.absolute(), list(inputs)
    copied, linked = (
        [Path(os.path.normpath(name)) for name in names if not Path(name).is_absolute()]
        for names in (fingerprint["files"], inputs)
    )
    # It lies so deep in `top` that a path such as ../data stays inside.
    depth = max(path.parts.count("..") for path in [Path(), *copied, *linked])
    last_folders = study.parts[max(len(study.parts) - depth, 1) :]
    here = top.joinpath(*last_folders)
    shutil.rmtree(top, ignore_errors=True)
    placed = _fill(here, copied, linked)
    if edited := [p for p in map(str, copied) if digest_of(here / p) != fingerprint["files"][p]]:
        sys.exit(changed_during_run(edited))
    placed[_import_from(here)] = None
    try:
        with chdir(here), Guards(study, top, fingerprint, inputs) as guards:
            yield guards
    finally:
        _clear(top, placed)


def _fill(here: Path, copied: list[Path], linked: list[Path]) -> dict[Path, int | None]:
    """Returns the files that were put there, with the time of each that the code could rewrite."""
    placed: dict[Path, int | None] = {}
    # The study's folders are there to write in, though empty.
    for folder in (Path(), *filter(Path.is_dir, Path().glob("[!.]*"))):
        (here / folder).mkdir(parents=True, exist_ok=True)
    for path in dict.fromkeys([*(each for name in copied for each in within(name)), *linked]):
        target = Path(os.path.normpath(here / path))
        (target if path.is_dir() else target.parent).mkdir(parents=True, exist_ok=True)
        if path.is_file() and path not in linked and path.stat().st_size <= LARGEST_COPY:
            placed[target] = Path(shutil.copy(path, target)).stat().st_mtime_ns
        elif path.is_file():
            target.symlink_to(path.absolute())
            placed[target] = None
    return placed


def _import_from(here: Path) -> Path:
    """Take the study's code from `here`, also in the processes of a spawned pool.

    Those import a function by its module's name, so the study's package gets a file, which is
    returned. They would also run the job's script again, if they were told where it is.
    """
    originals = {folder.resolve() for folder in (Path(), *OWN_FOLDERS, MEASURES)}
    sys.path[:] = [each for each in sys.path if Path(each).resolve() not in originals]
    registry.use_folder(here)
    package = here / f"{registry.package_of(here)}.py"
    package.write_text(f"__path__ = [{str(here.resolve())!r}]\n", encoding="utf-8")
    vars(sys.modules["__main__"]).pop("__file__", None)
    return package


def _clear(top: Path, placed: dict[Path, int | None]) -> None:
    for path, time in placed.items():
        with suppress(OSError):
            if time in (None, path.stat().st_mtime_ns):
                path.unlink()
    for folder, _, _ in os.walk(top, topdown=False):
        with suppress(OSError):
            (shutil.rmtree if folder.endswith("__pycache__") else os.rmdir)(folder)
