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
_STANDARD_LIBRARY = os.__file__.removesuffix("os.py")


def our_name(path: str) -> str | None:
    """Such as `src/plcoherency/errors.py` for an absolute path, or None if it is not ours."""
    for prefix, name in _PREFIXES:
        if path.startswith(prefix):
            return name + path.removeprefix(prefix)
    return None


def our_path(name: str) -> Path:
    for package, folder in PACKAGES.items():
        if name.startswith(f"{package}/"):
            return folder / name.removeprefix(f"{package}/")
    return ROOT / name


def our_sources() -> list[Path]:
    folders = *PACKAGES.values(), ROOT / "workflow/scripts"
    return [path for folder in folders for path in folder.rglob("*.py")]


def is_third_party(path: str) -> bool:
    """Whether a file belongs to Python, or to an installed package other than ours."""
    installed = "site-packages" in path or "dist-packages" in path
    return (installed or path.startswith(_STANDARD_LIBRARY)) and not our_name(path)
