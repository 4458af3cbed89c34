"""Measures of a user's own, and what a table or a figure may not hide."""

import re
import warnings
from itertools import combinations
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from pypdf import PdfReader

from plcoherency._core import registry
from plcoherency._stored.record import read_cells
from plcoherency._stored.tables import read_results
from plcstudy.config.errors import ConfigError
from plcstudy.exhibits.figures.looks import looks
from plcstudy.exhibits.figures.studies import study_figure
from plcstudy.exhibits.figures.style import save
from plcstudy.exhibits.tables import layouts, markup
from plcstudy.exhibits.tables.design import design_lines
from plcstudy.exhibits.tables.latex import bare, latex
from plcstudy.fitting.estimate import estimate
from plcstudy.summary.own import CellError, own_measures
from support import Folder, documented, small_config, small_study
from without_snakemake import checked, run_study

pytestmark = pytest.mark.usefixtures("own_files")

FILES = {
    "processes/shifted.py": """
import numpy as np
import plcoherency as plc

def shifted(length, d2=0.4, sigma=1, *, rng):
    x, y = np.random.default_rng(rng).standard_normal((2, length))
    return plc.Sample(sigma * x + 0.4 - d2, y, plc.Truth(extras={"mu": 0.4 - d2}))
""",
    "methods/head.py": """
import warnings
import plcoherency as plc

@plc.estimator
def head(x, y, count=20, limit=99, doubt=99, gain=1):
    if y[0] > limit:
        raise RuntimeError("no convergence")
    if y[1] > doubt:
        warnings.warn(f"in doubt at {y[1]:.4f}")
    return {"extras": {"mu": gain * x[:count].mean()}}
""",
    "methods/once.py": """
import warnings
import plcoherency as plc

@plc.estimator
def once(x, y, said=[]):
    if not said:
        said.append(warnings.warn("slow path"))
    return 0.0
""",
    "measures/size_adjusted.py": documented("docs/extending.md", "measure"),
    "measures/average.py": "def average(fits):\n    return fits['estimate'].mean()",
    "measures/spoiling.py": """
def spoiling(fits):
    fits.loc[:, "estimate"] = 0.0
    return 1
""",
    "measures/paired.py": """
def paired(fits, other):
    return (fits["estimate"] - other(label="whole")["estimate"]).mean()
""",
}
STUDY = {
    "estimand": "mu",
    "processes": [{"process": "shifted", "vary": {"d2": [0.4, 0.1]}}],
    "lengths": [50],
    "methods": [
        {"label": "whole", "method": "head"},
        {"label": "picky", "method": "head", "options": {"limit": 0, "count": 19}},
    ],
    "replications": 30,
}


def study_with(**changes):
    return run_study(**STUDY | changes)


def text_of(summary, **table):
    return markup.markdown("s", layouts.blocks(summary, "long", False, table))


def add_measure(name, source):
    Path(f"measures/{name}.py").write_text(source)
    registry.use_folder(Path.cwd())


def test_a_measure_sees_the_successful_fits_whatever_another_did_to_them():
    table = study_with(table={"measures": ["spoiling", "average"]}, replications=400).table
    assert table["failures"].max() > 100
    assert table["average"].tolist() == pytest.approx(table["mean"].tolist())
    assert table["average_mcse"].tolist() == pytest.approx(table["bias_mcse"].tolist(), rel=0.25)
    assert "paired" not in table


def test_cells_that_share_their_series_stay_paired_in_a_resample():
    study = study_with(figure={"measures": ["paired"]}, replications=400)
    picky, whole = (study.cell(d2=0.1, label=n).estimates["mu"] for n in ("picky", "whole"))
    row = study.table.query("d2 == 0.1 and label == 'picky'").iloc[0]
    assert row["paired"] == pytest.approx((picky - whole).mean())
    assert row["paired_mcse"] == pytest.approx((picky - whole).sem(), rel=0.25)


@pytest.mark.slow
def test_the_error_is_the_spread_over_repeated_runs_with_that_of_the_other_cell():
    names = {"process": "p", "label": "m", "length": 9, "setting": "", "value": ""}
    table, rng = pd.DataFrame(names | {"d2": [0.4, 0.1], "truth": 0}), np.random.default_rng(4)

    def run(seed):
        fits = [pd.DataFrame({"p_value": rng.normal(mu, 1, 500), "error": ""}) for mu in (0, -1.6)]
        return own_measures(["size_adjusted"], table, fits, seed).iloc[1]

    value, error = pd.DataFrame(map(run, range(150))).T.to_numpy()
    assert error.mean() == pytest.approx(value.std(), rel=0.2)
    assert error.mean() > 1.5 * np.sqrt(0.25 / 500)  # what the cell's own fits would give


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("def bda(fits): return 1", "must hold a function named bad"),
        ("def bad(fits) return 1", "SyntaxError"),
        ("def bad(fits): return fits['p']", "line 1, in bad.*KeyError: 'p'"),
        ("def bad(fits): pass", "returned a NoneType"),
        ("def bad(fits): return fits['mu']", "returned a Series"),
        ("def bad(fits): return '1'", "returned '1'"),
        ("def bad(fits): return float('inf')", "returned inf"),
        ("def bad(fits): return float('nan')", "returned NaN"),
        ("def bad(fits, other): return other(d2=0.3)", "no cell with .* d2 = 0.3"),
        ("def bad(fits, other): return other(d3=0.4)", "d3 = 0.4; add it to the study"),
    ],
)
def test_a_faulty_measure_is_named_with_the_cell(source, message):
    add_measure("bad", source)
    with pytest.raises(CellError, match=f"(?s)measures/bad.py, .*length = 50, d2 = .*{message}"):
        study_with(table={"measures": ["bad"]})


def test_nan_leaves_a_cell_empty():
    add_measure("trimmed_mean", "def trimmed_mean(f): return f.query('d2 < 0.2')['mu'].mean()")
    table = study_with(table={"measures": ["trimmed_mean"]}).table
    assert table["trimmed_mean_mcse"].notna().tolist() == (table["d2"] < 0.2).tolist()
    assert text_of(table, measures=["trimmed_mean"], errors=True).count(" (0.") == 2


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"table": {"measures": ["averge"]}}, "no file measures/averge.py; did you mean 'average'"),
        ({"table": {"measures": ["bias"]}}, "measures/bias.py is named like a column of ours"),
        ({"table": [{}, {"digits": 2}]}, r"table\[1\]': it would overwrite table\[0\]"),
        ({"figure": [{"name": "a"}, {"name": "a"}]}, "it would overwrite"),
        ({"figure": [{"name": "../a"}]}, "must be a lower-case letter"),
        ({"figure": [{}, {"name": "a", "x": "d3"}]}, r"figure\[1\].x': 'd3' is no name"),
        ({"figure": [{"widht": 8}]}, "did you mean 'width'"),
        ({"figure": {"width": 1}}, "in centimetres"),
        ({"table": [[{}]]}, r"table\[0\]"),
        ({"headings": {"lenght": "n"}}, "did you mean 'length'"),
    ],
)
def test_what_cannot_be_made_is_refused_before_any_job(changes, message):
    add_measure("bias", "def bias(fits): return 1")
    with pytest.raises(ConfigError, match=message):
        checked(small_config({"s": STUDY | changes}))


def test_a_study_cannot_write_into_a_folder_of_ours():
    with pytest.raises(ConfigError, match="the folder tables/published/ is ours"):
        checked(small_config({"published": STUDY | {"table": {"name": "a"}}}))


def test_headings_replace_names_and_measures_and_stay_text():
    headings = {"d2": "a $_ 5%", "mae": "{error} & co", "length": "Points"}
    summary, keys = study_with().table, {"headings": headings, "measures": ["mae", "sd"]}
    (block,) = layouts.blocks(summary, "long", False, keys | {"rows": ["d2", "length", "label"]})
    assert block.flat()[0][:4] == ["a $_ 5%", "Points", "method", "{error} & co"]
    assert "“{error} & co” is the mean absolute error" in block.note
    assert r"a \$\_ 5\% & Points & method & \{error\} \& co" in latex("s", "s", [block])
    axes = study_figure("s", summary, keys | {"x": "d2"}).axes[0]
    assert (axes.get_xlabel(), axes.get_ylabel()) == (r"a \$_ 5%", "{error} & co")


def test_a_bare_table_is_one_tabular_and_counts_each_cells_failures():
    summary = study_with().table
    keys = {"rows": ["d2"], "columns": ["label"], "measures": ["bias"]}
    (block,) = layouts.blocks(summary, "long", False, keys)
    assert block.columns == [("whole", "bias"), ("picky", "bias"), ("picky", "failures")]
    assert [int(row[-1]) for row in block.rows] == list(summary["failures"][2:])
    assert re.findall(r"\\(?:begin|caption){(\w*)", bare(block)) == ["tabular"]
    assert "failures" in bare(block)


def test_a_table_that_must_be_split_is_split_evenly():
    methods = [{"method": "head", "vary": {"count": [4, 5, 6, 7]}}]
    keys = {"rows": ["d2"], "columns": ["count"], "measures": ["bias", "sd", "rmse"]}
    blocks = layouts.blocks(study_with(methods=methods).table, "long", False, keys)
    tabulars = latex("s", "s", blocks).split(r"\begin{tabular}")[1:]
    assert [each.count("RMSE") for each in tabulars] == [2, 2]
    assert bare(blocks[0]).count("RMSE") == 4


def test_a_difference_from_the_baseline_counts_its_pairs():
    summary = study_with(baseline="whole").table
    difference = layouts.blocks(summary, "long", False)[-1]
    pairs = [row[difference.flat()[0].index("pairs")] for row in difference.rows]
    assert sorted(map(int, pairs)) == sorted(30 - summary["failures"])
    assert "where both fits succeeded" in difference.note


def test_each_warning_is_kept_with_its_replication_and_counted():
    study = study_with(methods=[{"method": "head", "options": {"doubt": 0, "limit": 1}}])
    cell, count = study.cell(0), 0
    for replication, fit in cell.estimates.iterrows():
        y = cell.series(replication)[1]
        count += (warns := y[1] > 0 and y[0] <= 1)
        assert fit["warning"] == (f"UserWarning: in doubt at {y[1]:.4f}" if warns else "")
        assert bool(fit["error"]) == (y[0] > 1)
    assert study.table["warned"][0] == count > 0
    assert f"{study.table['warned'].sum()} gave a warning" in text_of(study.table)


@pytest.mark.parametrize(("action", "fails"), [("ignore", False), ("error", True)])
def test_a_methods_own_filter_holds(action, fails):
    with warnings.catch_warnings():
        warnings.filterwarnings(action, "in doubt")  # as its file would, when it is imported
        table = study_with(methods=[{"method": "head", "options": {"doubt": 0}}]).table
    assert (table["warned"].sum(), table["failures"].any()) == (0, fails)


def test_other_returns_no_cell_that_differs_in_a_further_name():
    names = {"process": "p", "label": "m", "length": 9, "setting": "", "value": ""}
    table = pd.DataFrame(names | {"d2": [0.4, 0.1], "sigma": [np.nan, 2], "truth": 0})
    fits = [pd.DataFrame({"p_value": [0.1, 0.2], "error": ""})] * 2
    with pytest.raises(CellError, match=r"finds no cell with .*d2 = 0\.4, sigma = 2"):
        own_measures(["size_adjusted"], table, fits, 0)


def test_a_warning_that_comes_only_once_is_kept():
    rows, _ = estimate(np.random.default_rng(1).normal(size=(5, 2, 50)), "once", {}, range(5))
    assert rows["warning"].tolist() == ["UserWarning: slow path", "", "", "", ""]


def test_an_extra_named_warning_from_an_earlier_release_keeps_its_numbers():
    Path("old.csv").write_text("warning,error\n0.5,\n,failed\n")
    assert read_results("old.csv")["warning"].sum() == 0.5


def test_the_note_gives_the_scales_of_each_length():
    study = small_study(lengths=[200, 300], methods=[{"method": "dcca"}, {"method": "ape"}])
    summary = run_study(**study).table
    _, dcca, ape = design_lines(study, read_cells("results/studies/s/cells.json")[1], summary)
    assert "10 to 40 in steps of 10 at T = 200, 10 to 60 in steps of 10 at T = 300" in dcca
    assert ape.endswith("bandwidth = 40 at T = 200, 54 at T = 300")
    assert not [name for name in read_results("results/studies/s/estimates.csv") if "chos" in name]


def test_huge_estimates_get_a_short_number_and_a_figure():
    summary = study_with(methods=[{"method": "head", "options": {"gain": 1e21}}]).table
    assert re.search(r"\| \d\.\de4[01] \|", text_of(summary, measures=["mse"], digits=2))
    save(study_figure("s", summary), ["s.png"])
    assert Path("s.png").stat().st_size


@pytest.mark.parametrize("keys", [{}, {"lines": ["label"]}, {"panels": ["sigma"]}])
def test_the_true_value_stands_for_the_parameter_that_decides_it(keys):
    processes = [{"process": "shifted", "vary": {"sigma": [1, 2], "d2": [0.4, 0.1, 0.2]}}]
    summary = study_with(processes=processes).table
    figure = study_figure("s", summary, keys | {"x": "truth", "measures": ["sd"]})
    lines = [list(line.get_xdata()) for axes in figure.axes for line in axes.lines]
    assert lines == 4 * [[0, 0.2, 0.3]]
    assert figure.axes[0].get_xlabel() == r"true $\mu$"
    with pytest.raises(ConfigError, match="no process gives a true value"):
        study_figure("s", summary.assign(truth=np.nan), {"x": "truth"})


@pytest.mark.parametrize("width", [5, 8.4, None])
@pytest.mark.parametrize("x", ["length", "label", "truth"])
def test_a_figure_has_its_printed_size_and_no_labels_that_overlap(width, x):
    summary = study_with(lengths=[50, 60, 70, 80, 900, 1000], replications=20).table
    figure = study_figure("Heading", summary, {"x": x} | ({"width": width} if width else {}))
    save(figure, ["s.png", "s.pdf"])
    (page,) = PdfReader("s.pdf").pages
    assert page.mediabox.width == pytest.approx((width or 16) / 2.54 * 72, rel=1e-4)
    assert "Heading" not in page.extract_text()
    assert "95% Monte Carlo" in page.extract_text()
    figure.draw_without_rendering()
    labels = [
        text for axes in figure.axes for text in axes.get_xticklabels() + axes.get_yticklabels()
    ]
    assert min(text.get_fontsize() for text in labels) >= 8
    boxes = [text.get_window_extent() for text in labels] + [figure.legends[0].get_window_extent()]
    assert not any(one.overlaps(other) for one, other in combinations(boxes, 2))
    assert all(box.x0 >= -1 and box.x1 <= figure.bbox.x1 + 1 for box in boxes)


def test_a_method_keeps_its_look_in_every_study():
    mine, other, dcca = ({"method": name} for name in ("mine", "other", "dcca"))
    weighted = dcca | {"label": "weighted"}
    studies = {"a": [mine, dcca, weighted], "b": [weighted, other, mine | {"label": "Mine"}]}
    found = looks({name: {"methods": each} for name, each in studies.items()})
    assert (found["a"]["mine"], found["a"]["weighted"]) == (
        found["b"]["Mine"],
        found["b"]["weighted"],
    )
    assert [len(set(each.values())) for each in found.values()] == [3, 3]
    summary, given = study_with().table, {"whole": 4, "picky": 6}

    def last_look(rows):
        line = study_figure("s", rows, {"x": "d2", "measures": ["sd"]}, (), given).axes[0].lines[-1]
        return line.get_color(), line.get_marker()

    assert (
        last_look(summary)
        == last_look(summary[2:].reset_index(drop=True))
        != last_look(summary[:2])
    )


@pytest.mark.slow
def test_a_folders_measures_and_exhibits_follow_each_edit_with_no_new_fit(tmp_path):
    files = FILES | {
        "measures/scaled.py": "from _unit import UNIT\ndef scaled(fits):\n"
        "    return UNIT * float(open('measures/factor.txt').read())",
        "measures/_unit.py": "UNIT = 2",
        "measures/factor.txt": "3",
        "methods/head.py": "import yaml, numpy" + FILES["methods/head.py"],
        "requirements.txt": "NumPy==2  # and no yaml\n",
    }
    tables = [{"name": "own", "title": "Mine", "measures": ["scaled"], "bare": True}]
    study = STUDY | {"table": tables, "figure": [{"name": "view", "x": "truth"}]}
    folder = Folder(tmp_path / "own", small_config({"s": study}), files)
    (line,) = re.findall(r"methods/head.py imports .* add this line there:\s+(.*)", folder.run())
    assert line.startswith("PyYAML==")
    assert (folder / "tables/s/own.md").read_text().startswith("# Mine")
    assert "caption" not in (folder / "tables/s/own.tex").read_text()
    (folder / "measures/average.py").write_text("# no study names this")
    assert not folder.pending()
    for name, text, value in [("_unit.py", "UNIT = 5", 15), ("factor.txt", "4", 20)]:
        (folder / f"measures/{name}").write_text(text)
        assert not re.search(r"rule (simulate|estimate)", folder.run())
        assert set(pd.read_csv(folder / "tables/s.csv")["scaled"]) == {value}
        assert f"{value}.0000" in (folder / "tables/s/own.tex").read_text()
    folder.configure(small_config({"s": study | {"figure": [{"name": "view", "width": 9}]}}))
    assert sorted(folder.pending()) == ["figures/s/view.pdf", "figures/s/view.png"]
    folder.configure(small_config({"s": study | {"figure": {}}}))
    folder.run()
    assert (folder / "results/retired/figures/s/view.pdf").exists()
    (folder / "measures/_unit.py").write_text("UNIT = None")
    assert "measures/scaled.py, for the cell with" in folder.run(succeeds=False)
