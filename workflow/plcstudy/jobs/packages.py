"""The state of installed packages: a version, and for one that came from no index, its content."""

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import cache
from importlib import metadata
from pathlib import Path

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from plcstudy.jobs.digests import digest_of_value


class Packages:
    """Reads each package once, so it serves one run."""

    def __init__(self) -> None:
        self._read, self._providers = cache(_read), cache(metadata.packages_distributions)

    def behind(self, imported: Iterable[str]) -> dict[str, str]:
        """The packages that provide these modules, and all that they require."""
        waiting = [n for each in imported for n in self._providers_of(each)]
        found: dict[str, str] = {}
        while waiting:
            name = canonicalize_name(waiting.pop())
            if name not in found and (package := self._read(name)):
                found[name] = package[0]
                waiting += package[1]
        return dict(sorted(found.items()))

    def unlisted(self, imported: Iterable[str]) -> Iterator[str]:
        """The lines that the folder's requirements.txt, if it has one, lacks for these modules."""
        if (path := Path("requirements.txt")).is_file():
            names = re.findall(r"(?m)^ *(\w[\w.-]*)", path.read_text("utf-8-sig", "replace"))
            listed = set(map(canonicalize_name, names))
            for providers in map(self._providers_of, sorted(imported)):
                if listed.isdisjoint(map(canonicalize_name, providers)):
                    yield from (f"{name}=={metadata.version(name)}" for name in providers)

    def _providers_of(self, module: str) -> list[str]:
        """Most modules have their package's name, which spares a slow search of all packages."""
        if self._read(canonicalize_name(module)):
            return [module]
        return self._providers().get(module, [])


def _read(name: str) -> tuple[str, list[str]] | None:
    """A package's state, and the names of those that it requires."""
    with suppress(metadata.PackageNotFoundError):
        package = metadata.distribution(name)
        state = package.version
        if package.read_text("direct_url.json"):
            # Its metadata and its scripts hold paths, which say nothing of its code.
            files = (f for f in package.files or [] if not f.parts[0].endswith(("-info", "..")))
            hashes = sorted((str(file), file.hash.value) for file in files if file.hash)
            state += f" {digest_of_value(hashes)}"
        required = (Requirement(line) for line in package.requires or [] if "extra ==" not in line)
        return state, [each.name for each in required if not each.marker or each.marker.evaluate()]
    return None
