"""Names that load on first use."""

import ast
from pathlib import Path


def declared_imports(file: str) -> dict[str, str]:
    """The module of each name that a file imports under ``if TYPE_CHECKING``, its only `if`."""
    (block,) = (s for s in ast.parse(Path(file).read_bytes()).body if isinstance(s, ast.If))
    imports = (line for line in block.body if isinstance(line, ast.ImportFrom))
    return {alias.name: str(line.module) for line in imports for alias in line.names}
