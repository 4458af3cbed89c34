import sys
from pathlib import Path

# A checkout runs its own code, whatever is installed.
TOP = Path(workflow.snakefile).resolve().parents[2]
if (TOP / "src").is_dir():
    sys.path[:0] = [str(TOP / folder) for folder in ("src", "cli", "workflow")]

from plcstudy.jobs.environment import start_run

start_run()
