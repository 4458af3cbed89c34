"""Where our own files lie, in a checkout or in an install. Either way they have the same names."""

import os
from pathlib import Path

_HERE = Path(__file__).absolute().parents[1]
# The wheel keeps the Snakefile, the rules and the rest there, laid out as in a checkout.
IN_CHECKOUT = not (_HERE / "shipped").is_dir()
ROOT = _HERE.parents[1] if IN_CHECKOUT else _HERE / "shipped"
PACKAGES = {
    name: ROOT / name if IN_CHECKOUT else _HERE.with_name(Path(name).name)
    for name in ("src/plcoherency", "cli/plcoherency_cli", "workflow/plcstudy")
}
LIBRARY, SCRIPTS = PACKAGES["src/plcoherency"], ROOT / "workflow/scripts"
# A user's own code lies in these, in the study's folder.
OWN_FOLDERS = Path("methods"), Path("processes")
MEASURES = Path("measures")  # only a measure sees this one, so that an edit there repeats no fit
_FOLDERS = {"workflow": ROOT / "workflow", "paper": ROOT / "paper"}
# The innermost first, and each also as it is reached without symbolic links.
_PREFIXES = sorted(
    {
        (f"{each}{os.sep}", f"{name}/")
        for name, folder in (PACKAGES | _FOLDERS).items()
        for each in (folder, folder.resolve())
    },
    reverse=True,
)


def our_name(path: str | Path) -> str | None:
    """Such as `src/plcoherency/errors.py` for an absolute path, or None if it is not ours."""
    for prefix, name in _PREFIXES:
        if str(path).startswith(prefix):
            return name + str(path).removeprefix(prefix)
    return None


def our_sources() -> list[Path]:
    return [path for folder in (*PACKAGES.values(), SCRIPTS) for path in folder.rglob("*.py")]


def is_installed(path: str | Path) -> bool:
    return not {"site-packages", "dist-packages"}.isdisjoint(Path(path).parts)
