"""`plcstudy init DIR` starts a study in a folder of the user's own."""

import argparse
import os
import platform
import shlex
import shutil
import sys
import sysconfig
from collections.abc import Sequence
from importlib import metadata
from importlib.util import find_spec
from pathlib import Path

from plcstudy.jobs.origin import made_with, source, source_had_secrets
from plcstudy.jobs.places import ROOT

# What every study needs of the `workflow` extra. A run itself asks for the rest, if it uses them.
EXTRA = ["snakemake", "jsonschema"]
# The packages whose versions can move a number or a figure, and the one that runs the jobs.
PINNED = ["numpy", "scipy", "numba", "llvmlite", "pandas", "matplotlib", "arch", "snakemake"]
# What a run leaves in examples/, if someone has run it where it lies.
_BUILT = {"results", "logs", "tables", "figures", ".snakemake", "__pycache__"}
# A folder that is already a project has its own, and a study runs without ours.
_OPTIONAL = [Path("README.md"), Path("config/README.md"), Path(".gitignore")]
# In the example's Snakefile, this opens the rules that only show how to add one.
_DEMONSTRATION = b"\n\n# The rest shows"


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="plcstudy", description="Start a Monte Carlo study.")
    commands = parser.add_subparsers(dest="command", required=True)
    init = commands.add_parser("init", help="make a study folder; nothing is overwritten")
    init.add_argument("folder", type=Path, metavar="DIR", help="the folder, new or not")
    init.add_argument("--paper", action="store_true", help="with the paper's studies and ours")
    args = parser.parse_args(arguments)
    if missing := [name for name in EXTRA if not find_spec(name)]:
        sys.exit(f"Error: a study needs {', '.join(missing)}. {_how_to_install()}")
    folder, contents = args.folder.expanduser(), _contents(args.paper)
    left = [path for path in _OPTIONAL if os.path.lexists(folder / path)]
    try:
        _write(folder, {path: data for path, data in contents.items() if path not in left})
    except OSError as error:
        sys.exit(f"Error: cannot write {error.filename} ({error.strerror}); choose another folder")
    for path in left:
        print(f"Your {path} was left as it is.")
    if Path(".gitignore") in left:
        print("To keep intermediates out of git, it should list results/, logs/ and .snakemake/")
    run = shlex.join([*_snakemake(), *(["replicate"] if args.paper else [])])
    print(f"Made the study folder. Run it with:\n  cd {shlex.quote(str(folder))} && {run}")
    return 0


def _snakemake() -> list[str]:
    """The command for this environment's Snakemake. pipx and uv put only ours on the path."""
    found = shutil.which("snakemake")
    if found and Path(found).resolve().parent == Path(sysconfig.get_path("scripts")).resolve():
        return ["snakemake"]
    return [sys.executable, "-m", "snakemake"]


def _how_to_install() -> str:
    if address := source():
        return f"Run: pip install {shlex.quote(f'plcoherency[workflow] @ {address}')}"
    return 'In a clone of plcoherency, run: pip install ".[workflow]"'


def _contents(paper: bool) -> dict[Path, bytes]:
    files = _files_in(ROOT / "examples")
    from_checkout = ["config/README.md", "profiles/slurm/config.yaml"]
    if paper:
        example = {"config", "methods", "processes", "measures", "scripts"}
        files = {path: data for path, data in files.items() if path.parts[0] not in example}
        files[Path("Snakefile")] = files[Path("Snakefile")].partition(_DEMONSTRATION)[0]
        from_checkout += ["config/config.yaml", "config/further.yaml"]
    files |= {Path(name): (ROOT / name).read_bytes() for name in from_checkout}
    return files | {Path("requirements.txt"): _requirements().encode()}


def _files_in(folder: Path) -> dict[Path, bytes]:
    paths = sorted(path.relative_to(folder) for path in folder.rglob("*") if path.is_file())
    return {path: (folder / path).read_bytes() for path in paths if _BUILT.isdisjoint(path.parts)}


def _requirements() -> str:
    ours, address = made_with(), source()
    lines = [
        f"# To rebuild this study, with Python {platform.python_version()}:",
        "#   pip install -r requirements.txt && snakemake",
        f"# Made with version {ours['version']} of plcoherency, "
        f"commit {ours['commit'] or 'unknown'}.",
    ]
    if ours["edited"]:
        lines.append("# Its code had edits that are not in that commit.")
    if not address:
        lines.append("# Its source is not on record. Install that first, with its workflow extra.")
    else:
        if "file://" in address:
            lines.append("# The next line names a local path. Make it one that others can reach.")
        if source_had_secrets():
            lines.append("# The address's login or ?query was left out, since it may be a secret.")
        lines.append(f"plcoherency[workflow] @ {address}")
    lines += [f"{name}=={metadata.version(name)}" for name in PINNED if find_spec(name)]
    return "\n".join(lines) + "\n"


def _write(folder: Path, contents: dict[Path, bytes]) -> None:
    taken = {str(path) for path in contents if os.path.lexists(folder / path)}
    for parent in {parent for path in contents for parent in path.parents[:-1]}:
        if os.path.lexists(folder / parent) and not (folder / parent).is_dir():
            taken.add(str(parent))
    if taken:
        sys.exit(
            f"Error: {folder} already has {', '.join(sorted(taken))}, so nothing was written; "
            "choose another folder"
        )
    for path, data in contents.items():
        (folder / path).parent.mkdir(parents=True, exist_ok=True)
        with (folder / path).open("xb") as file:
            file.write(data)
