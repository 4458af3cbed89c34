import sys
from pathlib import Path

CHECKOUT = Path(workflow.snakefile).resolve().parents[2]
sys.path[:0] = [str(CHECKOUT / folder) for folder in ("src", "cli", "workflow")]

from plcstudy.runtime.environment import prepare_jobs

prepare_jobs()
try:  # before Snakemake reads it, and answers with a traceback
    Path("config/config.yaml").read_text(encoding="utf-8")
except UnicodeDecodeError:
    sys.exit("Error: config/config.yaml is not UTF-8 text; save it again with that encoding")
except FileNotFoundError:
    if "studies" not in config:
        sys.exit(
            f"Error: there is no {Path('config/config.yaml').absolute()}. For a study of your own, "
            f"copy the contents of {CHECKOUT / 'examples'} into {Path.cwd()}. To run "
            f"the paper's studies there, copy the folder {CHECKOUT / 'config'} into it."
        )
else:

    configfile: "config/config.yaml"
