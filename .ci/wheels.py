"""Check that the lock installs without a compiler on each platform that we support.

python .ci/wheels.py                   every supported platform and Python
python .ci/wheels.py mac-intel 3.13    one platform and Python, supported or not
"""

import re
import subprocess
import sys
import tempfile
from itertools import product
from pathlib import Path

from packaging.requirements import Requirement

GLIBC = [*(f"manylinux_2_{minor}" for minor in range(5, 29)), "manylinux2014"]
# The system, the processor, and pip's tags for them.
PLATFORMS = {
    "linux": ("Linux", "x86_64", [f"{each}_x86_64" for each in GLIBC]),
    "mac-arm": ("Darwin", "arm64", ["macosx_14_0_arm64"]),
    "mac-intel": ("Darwin", "x86_64", ["macosx_14_0_x86_64"]),
}
SUPPORTED = list(product(("linux", "mac-arm"), ("3.11", "3.13")))
# Published as source only, and pure Python.
SOURCE_ONLY = {"connection-pool"}


def pins(system: str, processor: str, python: str) -> list[str]:
    """pip would read the lock's markers for this machine, whatever platform it is given."""
    machine = {
        "platform_system": system,
        "sys_platform": system.lower(),
        "platform_machine": processor,
        "python_version": python,
        "python_full_version": f"{python}.0",
    }
    lines = (Path(__file__).parents[1] / "requirements.lock").read_text().splitlines()
    return [
        f"{pin.name}{pin.specifier}"
        for pin in map(Requirement, lines)
        if pin.name not in SOURCE_ONLY and (not pin.marker or pin.marker.evaluate(machine))
    ]


def without_wheel(platform: str, python: str) -> list[str]:
    system, processor, tags = PLATFORMS[platform]
    waiting, missing = pins(system, processor, python), []
    with tempfile.TemporaryDirectory() as folder:
        command = [sys.executable, "-m", "pip", "download", "--quiet", "--no-deps"]
        command += ["--only-binary=:all:", f"--python-version={python}", f"--dest={folder}"]
        command += [f"--platform={tag}" for tag in tags]
        while waiting:
            done = subprocess.run([*command, *waiting], capture_output=True, text=True)
            if done.returncode == 0:
                break
            # pip takes the pins in order, and stops at the first that it cannot find.
            if not (found := re.search(r"No matching distribution found for (\S+)", done.stderr)):
                sys.exit(done.stderr)
            missing.append(found[1])
            waiting = waiting[waiting.index(found[1]) + 1 :]
    return missing


complete = True
for platform, python in [sys.argv[1:]] if sys.argv[1:] else SUPPORTED:
    missing = without_wheel(platform, python)
    verdict = f"no wheel for {', '.join(missing)}" if missing else "every pin has a wheel"
    print(f"{platform}, Python {python}: {verdict}")
    complete &= not missing
sys.exit(not complete)
