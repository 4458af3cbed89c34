"""The source files that a job depends on, so that editing one reruns just what uses it."""

import ast
from functools import cache
from pathlib import Path

ROOT = Path(__file__).parents[2]
PACKAGES = {"plcoherency": ROOT / "src", "plcstudy": ROOT / "workflow"}


@cache
def sources(*modules: str) -> list[str]:
    """The files of `modules` and of all our modules that they import at the top level.

    A data file named after a module counts as part of it.
    """
    found: set[Path] = set()
    pending = list(modules)
    while pending:
        path = _file(pending.pop())
        if path and path not in found:
            found.update([path, *path.parent.glob(f"{path.stem}.csv")])
            pending += _imports(path)
    return sorted(path.relative_to(ROOT).as_posix() for path in found)


def _file(module: str) -> Path | None:
    parts = module.split(".")
    if parts[0] not in PACKAGES:
        return None
    if parts[0] == "plcoherency" and len(parts) == 2:
        parts = _exports().get(parts[1], module).split(".")
    path = PACKAGES[parts[0]].joinpath(*parts).with_suffix(".py")
    return path if path.is_file() else None


@cache
def _exports() -> dict[str, str]:
    """The module behind each name that `plcoherency` offers."""
    package = PACKAGES["plcoherency"] / "plcoherency"
    exports = {
        path.stem: f"plcoherency.{kind}.{path.stem}"
        for kind in ("methods", "processes")
        for path in (package / kind).glob("*.py")
    }
    for node in ast.walk(ast.parse((package / "__init__.py").read_bytes())):
        if isinstance(node, ast.ImportFrom) and node.module != "plcoherency":
            exports |= {alias.name: str(node.module) for alias in node.names}
    return exports


@cache
def _imports(path: Path) -> list[str]:
    tree = ast.parse(path.read_bytes(), path)
    modules = []
    aliases: dict[str, str] = {}
    for node in tree.body:
        if isinstance(node, ast.ImportFrom):
            package = path.parts[-1 - node.level] if node.level else ""
            if package in ("methods", "processes"):
                package = f"plcoherency.{package}"
            module = ".".join(filter(None, [package, node.module]))
            modules += [module, *(f"{module}.{alias.name}" for alias in node.names)]
        elif isinstance(node, ast.Import):
            aliases |= {alias.asname or alias.name: alias.name for alias in node.names}
    # After `import plcoherency as plc`, what is used shows only as `plc.name`.
    used = [
        f"{aliases[node.value.id]}.{node.attr}"
        for node in ast.walk(tree)
        if isinstance(node, ast.Attribute)
        and isinstance(node.value, ast.Name)
        and node.value.id in aliases
    ]
    return [*modules, *aliases.values(), *used]
