"""Earlier releases, as the yardsticks of a benchmark."""

import io
import subprocess
import sys
import tarfile
from pathlib import Path

ROOT = Path(__file__).parents[1]
FIRST_RELEASE = "6665b30"
LAST_RELEASE = "7f51d03"


def unpack(commit: str, folder: Path) -> Path:
    """A commit's files, with no compiled kernels."""
    archive = subprocess.check_output(["git", "archive", commit], cwd=ROOT)
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(folder, filter="data")
    if commit == FIRST_RELEASE:  # its one dependency that has since gone
        install = [sys.executable, "-m", "pip", "install", "--target", str(folder / "src")]
        subprocess.run([*install, "filelock==4.6.2"], capture_output=True, check=True)
    return folder
