"""Which version of ours this is, and where it was installed from."""

import json
import re
import subprocess
from contextlib import suppress
from importlib import metadata
from typing import Any
from urllib.parse import quote

from plcoherency import __version__
from plcstudy.jobs.places import IN_CHECKOUT, ROOT

# The parts of a checkout that decide a result.
_CODE = ["Snakefile", "src", "cli", "workflow"]
# An address's login, unless it is the public `git@`, and its query.
_SECRETS = re.compile(r"(?<=://)(?!git@)[^/?]*@|\?[^#]*")


def made_with() -> dict[str, Any]:
    """Our version, the commit if it is known, and whether the code was edited after that."""
    if not IN_CHECKOUT:
        with suppress(OSError):  # hatch_build.py writes it into a wheel that is built from git
            return {"version": __version__, **json.loads((ROOT / ".commit.json").read_bytes())}
    elif (ROOT / ".git").exists() and (commit := _git("rev-parse", "HEAD")):
        edited = bool(_git("status", "--porcelain", "--", *_CODE))
        return {"version": __version__, "commit": commit, "edited": edited}
    return {"version": __version__, "commit": None, "edited": None}


def _git(*words: str) -> str:
    command = ["git", "--no-optional-locks", *words]
    with suppress(OSError):
        return subprocess.run(command, cwd=ROOT, capture_output=True, text=True).stdout.strip()
    return ""


def source() -> str | None:
    """An address from which pip installs this code again, less anything that may be a secret."""
    address = _SECRETS.sub("", _recorded_source())
    # After a package's name, pip 23 takes a git URL only with a host.
    return address.replace("git+file:///", "git+file://localhost/") or None


def source_had_secrets() -> bool:
    return bool(_SECRETS.search(_recorded_source()))


def _recorded_source() -> str:
    if IN_CHECKOUT:
        commit = made_with()["commit"]
        return f"git+{ROOT.as_uri()}@{commit}" if commit else ROOT.as_uri()
    record = json.loads(metadata.distribution("plcoherency").read_text("direct_url.json") or "{}")
    url, mark, query = str(record.get("url", "")).partition("?")
    if vcs := record.get("vcs_info"):
        url = f"{vcs['vcs']}+{url}@{vcs['commit_id']}"
    elif "dir_info" in record and (commit := made_with()["commit"]):
        url = f"git+{url}@{commit}"
    folder = f"#subdirectory={quote(record['subdirectory'])}" if "subdirectory" in record else ""
    return url + mark + query + folder
