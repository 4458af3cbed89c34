"""Runs with files that are not ours: a program's log, another study's table, a future date."""

import os
import shutil
import signal
import subprocess
import time

import numpy as np
import pandas as pd
import pytest

import plcoherency as plc
from support import ROOT, Folder, Project, small_config, small_study

pytestmark = pytest.mark.slow

HXA = [{"method": "hxa"}]
NOTHING = "Nothing to be done"
# Only the first replication writes to the log, and so does the trial fit.
LOGGING = {
    "methods/fit.sh": '[ "$1" = True ] && echo slow >>"$2"; echo 0.25',
    "methods/outside.py": """
import subprocess
import plcoherency as plc

@plc.estimator
def outside(x, y):
    return float(subprocess.check_output(["sh", "methods/fit.sh", str(x[0] == 0), "fit.log"]))
""",
    "processes/counted.py": """
import plcoherency as plc

def counted(length, *, rng):
    x, y = rng.standard_normal((2, length))
    x[0] = rng.bit_generator.seed_seq.spawn_key[-1]  # the replication's index
    return plc.Sample(x, y, plc.Truth(0.5, 0.5, 0.5))
""",
}


def logging_study():
    entry = {"method": "outside", "replications_per_job": 3}
    return small_config({"a": small_study(processes=[{"process": "counted"}], methods=[entry])})


def test_a_programs_log_lands_in_the_folder_of_the_job_that_wrote_it(tmp_path):
    folder = Folder(tmp_path, logging_study(), LOGGING)
    for replications in (6, 9):
        arguments = "tables/a.csv", "--config", f"replications={replications}"
        output = folder.run(*arguments)
        assert output.count("rule estimate_alone:") == (2 if replications == 6 else 1)
        assert NOTHING in folder.run(*arguments)
    (log,) = tmp_path.rglob("fit.log")
    assert log == tmp_path / "logs/estimate/a/counted/defaults/T=200/outside/defaults/0-2/fit.log"
    assert list(log.parent.iterdir()) == [log]


def test_a_study_may_list_another_studys_table_but_not_its_own(tmp_path):
    source = "import pandas as pd, plcoherency as plc\n@plc.estimator\ndef sized(x, y):\n"
    source += "    return pd.read_csv('tables/first.csv')['bias'][0]"
    entry = {"method": "sized", "files": ["tables/first.csv"]}
    studies = {"first": small_study(methods=HXA), "second": small_study(methods=[entry])}
    folder = Folder(tmp_path, small_config(studies), {"methods/sized.py": source})
    folder.run("tables/first.csv")
    folder.run("tables/first.csv", "tables/second.csv")
    first, second = (pd.read_csv(folder / f"tables/{name}.csv") for name in studies)
    assert second["mean"].item() == pytest.approx(first["bias"].item())
    folder.configure(small_config(studies | {"first": studies["second"]}))
    assert "first.methods[0].files': tables/first.csv is an input" in folder.run(succeeds=False)


def test_files_dated_in_the_future_are_built_once(tmp_path):
    study = small_study(methods=HXA, published={"file": "theirs.csv", "replications": 9})
    dataset = {"files": ["link.csv"], "method": ["hxa"], "no_surrogates": True}
    project = Project(tmp_path, small_config({"a": study}, datasets={"d": dataset}))
    (project / "theirs.csv").write_text("length,sd\n200,0.2\n")
    np.savetxt(project / "pair.csv", np.transpose(plc.mixed_arfima(300, rng=1)), delimiter=",")
    (project / "link.csv").symlink_to("pair.csv")
    for path in tmp_path.rglob("*"):
        os.utime(path, (time.time() + 10_000,) * 2, follow_symlinks=False)
    assert "Verdict on the published rows of a" in project.run()
    assert NOTHING in project.run()
    assert (project / "link.csv").is_symlink()


def test_a_partial_rebuild_repeats_a_verdict_only_if_it_still_holds(tmp_path):
    study = small_study(methods=HXA, published={"file": "theirs.csv", "replications": 9})
    folder = Folder(tmp_path, small_config({"a": study}), {"theirs.csv": "length,sd\n200,0.2\n"})
    verdict = next(line for line in folder.run().splitlines() if line.startswith("Verdict"))
    (folder / "figures/a.png").unlink()
    assert verdict in folder.run()
    assert "Verdict" not in folder.run("--until", "aggregate", "--config", "seed=8")
    folder.run()
    shutil.rmtree(folder / "tables")
    assert "Verdict" not in folder.run("--until", "table")


def test_the_filter_of_make_replicate_outlives_ctrl_c(tmp_path):
    for name in ("Makefile", "pyproject.toml", "requirements.lock"):
        shutil.copy2(ROOT / name, tmp_path)
    (stand_in := tmp_path / ".venv/bin/snakemake").parent.mkdir(parents=True)
    stand_in.write_text(
        "#!/bin/bash\ntrap 'sleep 0.3; echo cancelled; exit 1' INT\n"
        "echo started\nwhile true; do sleep 0.1; done\n"
    )
    stand_in.chmod(0o755)
    with subprocess.Popen(
        ["make", "--old-file", ".venv/ready", "replicate"],
        cwd=tmp_path,
        stdout=subprocess.PIPE,
        text=True,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as run:
        next(line for line in run.stdout if line == "started\n")
        os.killpg(run.pid, signal.SIGINT)
        assert "cancelled" in run.stdout.read()
