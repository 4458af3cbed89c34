"""The keys `table` and `figure`, and the defaults that they replace."""

import re
from itertools import permutations

import numpy as np
import pandas as pd
import pytest

from plcoherency._stored.record import read_cells
from plcstudy.config.errors import ConfigError
from plcstudy.config.plan import Plan
from plcstudy.exhibits.figures.axes import is_log
from plcstudy.exhibits.figures.studies import study_figure
from plcstudy.exhibits.symbols import typeset
from plcstudy.exhibits.tables import layouts, markup
from plcstudy.exhibits.tables.design import design_lines
from plcstudy.exhibits.tables.latex import latex
from plcstudy.exhibits.tables.latex_text import text
from plcstudy.replication import studies as paper
from support import ROOT, Folder, documented, small_config, small_study
from without_snakemake import checked, run_study

pytestmark = pytest.mark.usefixtures("own_files")

FILES = {
    "processes/shifted.py": """
import numpy as np
import plcoherency as plc

def shifted(length, theta=0.3, sigma=1, tags=(), *, rng):
    x, y = np.random.default_rng(rng).standard_normal((2, length))
    return plc.Sample(sigma * x + theta, y, plc.Truth(extras={"mu": theta}))
""",
    "methods/head.py": """
import plcoherency as plc

@plc.estimator
def head(x, y, n_max=20, sizes=(), theta=None):
    return {"extras": {"mu": x[: sum(sizes) or n_max].mean()}}
""",
    "methods/odd.py": """
import plcoherency as plc

@plc.estimator
def odd(x, y, grid=tuple(range(500)), mark="✓", θ=2, шаг=1):
    return {"extras": {"mu": x.mean()}}
""",
    "methods/plain.py": """
import plcoherency as plc

@plc.estimator
def plain(x, y, key=None):
    return {key: 0.5} if key else 0.5
""",
}
STUDY = {
    "estimand": "mu",
    "quantiles": [0.25, 0.5, 0.75],
    "processes": [{"process": "shifted", "vary": {"theta": [0.4, 0.1, 0.7]}}],
    "lengths": [50, 100],
    "methods": [
        {"label": "first", "method": "head", "vary": {"n_max": [4, 8, 16]}},
        {"label": "usual", "method": "head"},
    ],
}
NAMES = ["theta", "length", "label", "n_max"]


def summary_of(**changes):
    return run_study(**STUDY | changes).table


def refusal(**changes):
    with pytest.raises(ConfigError) as raised:
        checked(small_config({"s": STUDY | changes}))
    return str(raised.value)


def block_of(summary, **table):
    (block,) = layouts.blocks(summary, "long", False, table)
    return block


def test_a_table_has_the_rows_columns_digits_and_errors_that_it_names():
    table = {"rows": ["theta", "length"], "columns": ["label", "n_max"], "digits": 2}
    table |= {"measures": ["mean", "mae"], "errors": True}
    study = run_study(**STUDY, table=table)
    header, *rows = block_of(study.table, **table).flat()
    assert header[:4] == ["theta", "T", "mean (first, n_max = 4)", "MAE (first, n_max = 4)"]
    assert header[-2:] == ["mean (usual)", "MAE (usual)"]
    assert [row[:2] for row in rows[:3]] == [["0.4", "50"], ["0.4", "100"], ["0.1", "50"]]
    fits = study.cell(theta=0.1, length=50, label="usual").estimates["mu"]
    assert rows[2][-2:] == [f"{v.mean():z.2f} ({v.sem():.2f})" for v in (fits, abs(fits - 0.1))]
    source = latex("s", "s", [block_of(study.table, **table)])
    assert r"\multicolumn{6}{c}{first} & \multicolumn{2}{c}{usual}" in source
    assert source.count(r"\label") == 1


def test_every_arrangement_shows_each_cell_once():
    summary = summary_of()
    expected = sorted(f"{value:.10f}" for value in summary["sd"])
    for names in permutations(NAMES):
        for split in range(5):
            keys = {"rows": names[:split], "columns": names[split:]}
            block = block_of(summary, **keys, measures=["sd"], digits=10)
            for shown in (markup.markdown("s", [block]), latex("s", "s", [block])):
                assert sorted(re.findall(r"\d\.\d{10}", shown)) == expected


@pytest.mark.parametrize(
    ("layout", "table", "labels", "first_column"),
    [
        ("long", {"columns": ["length"]}, ["process", "method"], "T = 50"),
        ("long", {"columns": ["label", "setting"]}, ["process", "T"], "first"),
        ("paper", {"columns": ["length"]}, ["setting", "process"], "T = 50"),
        (
            "paper",
            {"rows": ["label", "setting", "length"]},
            ["method", "setting", "T"],
            "theta = 0.4",
        ),
    ],
)
def test_the_layout_places_what_the_keys_leave(layout, table, labels, first_column):
    accuracy, quantiles = layouts.blocks(summary_of(), layout, False, table)
    assert accuracy.labels == quantiles.labels == labels
    assert accuracy.columns[0][0] == first_column


def test_what_has_no_place_or_no_value_is_stated():
    block = block_of(
        summary_of(lengths=[50]), rows=NAMES[2:], columns=["theta"], measures=["coverage"]
    )
    assert len(block.rows) == 4
    assert block.note.startswith("T = 50. ")
    assert "No cell has a value for: coverage." in block.note
    assert "| coverage" not in markup.markdown("s", [block])


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"table": {"rows": ["theta"], "columns": ["label"]}}, "differ in length and n_max would"),
        ({"table": {"rows": ["lenght"]}}, "table.rows': 'lenght' is no name .* mean 'length'"),
        ({"table": {"rows": ["method"]}}, "did you mean 'label'"),
        ({"table": {"rows": ["sigma"]}}, "the names here are process, theta, length, label, n_max"),
        ({"table": {"rows": NAMES, "columns": ["theta"]}}, "theta is under rows too"),
        ({"table": {"measures": ["RMSE"]}}, "did you mean 'rmse'"),
        ({"table": {"measures": ["mse_difference"]}}, "'mse_difference' is unknown here"),
        ({"table": {"measures": ["quantile_0.9"]}}, "must be among the study's quantiles"),
        ({"table": {"digit": 3}}, "did you mean 'digits'"),
        ({"figure": {"x": "theta", "lines": NAMES[2:], "panels": []}}, "differ in length would"),
        ({"figure": {"x": "n_mx"}}, "did you mean 'n_max'"),
        (
            {"figure": {"x": "setting", "lines": ["n_max"]}},
            "no method varies an option that is left",
        ),
        ({"figure": {"band": [0.1, 0.75]}}, "0.1 is not among the study's quantiles"),
        ({"figure": {"band": [0.25, 0.75], "measures": ["sd"]}}, "a band is drawn around mean"),
        ({"figure": {"log": ["sd"], "measures": ["mse"]}}, "'sd' is unknown here"),
        ({"figure": {"x": "label", "log": ["x"]}}, "the x axis cannot be logarithmic"),
    ],
)
def test_an_exhibit_that_cannot_be_made_is_refused(changes, message):
    assert re.search(message, refusal(**changes))


def test_a_parameter_and_an_option_of_one_name_are_told_apart():
    methods = [{"method": "head", "vary": {"theta": [1, 2]}}]
    assert "process.theta, length, label, method.theta" in refusal(
        methods=methods, table={"rows": ["theta"]}
    )
    keys = {"rows": ["process.theta", "length"], "columns": ["method.theta"], "measures": ["sd"]}
    assert np.shape(block_of(summary_of(methods=methods), **keys).rows) == (6, 4)


def test_every_summary_has_the_further_measures():
    further = ["rmse", "median_bias", "mae"]
    assert summary_of()[[*further, *(f"{name}_mcse" for name in further)]].notna().all(axis=None)


def test_a_split_table_keeps_one_number_and_splits_between_groups():
    keys = {"rows": ["length"], "columns": ["theta", "label", "n_max"], "measures": ["sd", "mse"]}
    source = latex("s", "s", [block_of(summary_of(), **keys)])
    assert re.findall(r"\\label{(.*?)}", source) == ["tab:s", "tab:s:2", "tab:s:3"]
    assert source.count(r"\addtocounter{table}{-1}") == 2
    assert source.count(r"\multicolumn{8}{c}{theta = ") == 3


def test_a_split_within_a_group_moves_no_label():
    summary = summary_of(quantiles=[0.1, 0.25, 0.5, 0.75, 0.9], baseline="usual")
    source = latex("s", "s", layouts.blocks(summary, "paper", False))
    labels = re.findall(r"\\label{tab:s:?(.*?)}", source)
    assert labels == ["", "2", "3", "3b", "4", "4b", "5", "5b", "6", "7", "8"]


def test_few_digits_do_not_make_values_equal():
    processes = [{"process": "shifted", "vary": {"theta": [0.21, 0.24]}}]
    first, _ = layouts.blocks(summary_of(processes=processes), "long", False, {"digits": 1})
    assert ("truth",) in first.columns
    assert "In every row" not in first.note


def test_settings_that_print_alike_keep_a_row_each():
    summary = summary_of(processes=[{"process": "shifted", "vary": {"theta": [0.3, 0.1 + 0.2]}}])
    assert len(layouts.blocks(summary, "long", False)[0].rows) == len(summary)


def test_a_name_that_moves_with_a_placed_one_is_shown():
    summary = summary_of()
    block = block_of(summary, rows=["theta", "length"], columns=["n_max"], measures=["sd"])
    assert block.flat()[0][-2:] == ["first, n_max = 16", "usual"]
    figure = study_figure("s", summary, {"x": "n_max", "lines": ["length"], "panels": ["theta"]})
    names = {each.get_text() for each in figure.legends[0].get_texts()}
    assert {"$T$ = 50, first", "$T$ = 50, usual"} <= names


def test_a_value_that_only_some_cells_have_is_no_constant():
    methods = [{"label": "short", "method": "head", "vary": {"n_max": [4]}}, STUDY["methods"][1]]
    block = block_of(summary_of(methods=methods), rows=NAMES[:3], measures=["sd"])
    assert [row[2:4] for row in block.rows[:2]] == [["short", "4"], ["usual", "\N{EN DASH}"]]
    assert "n_max" not in block.note


def test_rows_that_passed_the_check_serve_the_table_of_tests_too():
    processes = [{"process": "mixed_arfima", "vary": {"correlation": [0.5, 0.9]}}]
    summary = run_study(processes=processes, lengths=[500], methods=[{"method": "wavelet"}]).table
    blocks = layouts.blocks(summary, "paper", True, {"rows": ["length"]})
    assert "Tests and intervals" in [block.subject for block in blocks]
    assert {block.columns[-1][0] for block in blocks} == {"ρ = 0.9"}


def test_a_small_value_does_not_print_as_zero():
    processes = [{"process": "shifted", "parameters": {"sigma": 0.001}}]
    summary = summary_of(processes=processes)
    block = block_of(summary, measures=["mse"])
    assert [float(row[-1]) for row in block.rows] == pytest.approx(list(summary["mse"]), rel=0.05)
    assert block.rows[0][-1] in latex("s", "s", [block])
    assert block_of(summary, measures=["mse"], digits=3).rows[0][-1] == "0.000"


@pytest.mark.parametrize(
    ("name", "tex"),
    [
        ("theta", r"\theta"),
        ("kappa_max", r"\kappa_{\max}"),
        ("lambda_1", r"\lambda_{1}"),
        ("lambda_", r"\lambda"),
        ("H_xy", "H_{xy}"),
        ("n_boot", r"n_{\mathrm{boot}}"),
        ("Delta_rho", r"\Delta_{\rho}"),
    ],
)
def test_a_name_is_typeset(name, tex):
    assert text(f"at {name} = 1", [name]) == f"at ${tex}$ = 1"
    figure = study_figure(f"${name}$ \\{name} {name}", summary_of(), symbols=[name])
    assert figure.get_suptitle().startswith(rf"\${name}\$ \{name} ${tex}$")
    figure.draw_without_rendering()


@pytest.mark.parametrize("words", ["gamma noise", "t_test", "a test", "block_size = 1", "my_theta"])
def test_other_words_stay_text(words):
    assert typeset(words, ["a", "theta", "block_size"], str) == words


def lines_of(study):
    summary = run_study(**study).table
    _, cells = read_cells("results/studies/s/cells.json")
    return design_lines(study, cells, summary)


def test_entries_with_one_label_each_state_their_own_design():
    covariance = [[1, 0, 0, 0], [0, 1, 0.2, 0], [0, 0.2, 1, 0], [0, 0, 0, 1]]
    processes = [
        {"process": "mixed_arfima", "vary": {"d": [[0.4, 0.2, 0.2, 0.4]]}},
        {"process": "mixed_arfima", "parameters": {"d": [0.4] * 4, "covariance": covariance}},
    ]
    first, second, _ = lines_of(small_study(processes=processes))
    assert first.endswith(": d = [0.4, 0.2, 0.2, 0.4]; correlation = 0.9; true H_rho = -0.2")
    assert second.endswith("[0, 0, 0, 1]]; true H_rho = 0")


@pytest.mark.parametrize(
    ("entry", "line"),
    [
        ({}, "theta = 0.3; sigma = 1; tags = []; true mu = 0.3"),
        ({"vary": {"theta": [0, 1]}}, "sigma = 1; tags = []; true mu = the parameter theta"),
    ],
)
def test_the_note_states_the_defaults_and_the_truth(entry, line):
    study = STUDY | {"processes": [{"process": "shifted"} | entry]}
    assert lines_of(study) == [
        f"Process shifted: {line}",
        "Method first (head): sizes = []",
        "Method usual (head): n_max = 20; sizes = []",
    ]


def test_a_default_that_only_some_cells_use_is_not_stated():
    covariance = [[1, 0, 0, 0], [0, 1, 0.2, 0], [0, 0.2, 1, 0], [0, 0, 0, 1]]
    processes = [{"process": "mixed_arfima", "vary": {"covariance": [None, covariance]}}]
    assert "correlation" not in lines_of(small_study(processes=processes))[0]


def test_a_default_that_a_note_cannot_hold_is_not_written_out():
    *_, line = lines_of(STUDY | {"methods": [{"method": "odd"}]})
    assert line == "Method odd: grid = default; mark = default; θ = 2"


def test_a_varied_name_in_a_list_gives_the_series_of_the_list_written_out():
    entry = {"process": "mixed_arfima", "parameters": {"d": [0.4, "d2", "d2", 0.4]}}
    study = small_study(processes=[entry | {"vary": {"d2": [0, 0.1]}}])
    varied = run_study(**study).table
    assert varied["d2"].tolist() == [0, 0.1]
    assert lines_of(study) == [
        "Process mixed_arfima: d = [0.4, d2, d2, 0.4]; correlation = 0.9; "
        "true H_rho = -0.4, -0.3 at d2 = 0, 0.1",
        "Method dmca: window = centred; scales = 3 to 21 in steps of 2",
    ]
    written = run_study(processes=[entry | {"parameters": {"d": [0.4, 0.1, 0.1, 0.4]}}]).table
    assert written["mean"][0] == varied["mean"][1]


def test_a_name_that_the_function_takes_stays_text_in_a_list():
    processes = [{"process": "shifted", "parameters": {"tags": ["theta"]}, "vary": {"theta": [1]}}]
    methods = [{"method": "head", "options": {"sizes": [2, ["k"], "other"]}, "vary": {"k": [3]}}]
    (cell,) = Plan(small_config({"s": small_study(processes=processes, methods=methods)})).studies[
        "s"
    ]
    assert cell.design.parameters == {"tags": ["theta"], "theta": 1}
    assert cell.variant.options == {"sizes": [2, [3], "other"]}


def drawn(axes):
    return {round(y, 9) for line in axes.lines for y in line.get_ydata()}


def test_one_measure_gives_a_grid_with_shared_axes():
    summary, keys = summary_of(), {"x": "n_max", "panels": ["length", "theta"], "log": []}
    figure = study_figure("s", summary, keys | {"measures": ["mean"], "band": [0.75, 0.25]}, NAMES)
    assert figure.axes[0].get_gridspec().get_geometry() == (2, 3)
    assert len({(a.get_xlim(), a.get_ylim(), a.get_xscale()) for a in figure.axes}) == 1
    assert figure.axes[1].get_title() == r"$T$ = 50, $\theta$ = 0.1"
    cells = summary.query("length == 50 and theta == 0.1")[
        ["mean", "quantile_0.25", "quantile_0.75"]
    ]
    assert drawn(figure.axes[1]) == {0.1, *cells.to_numpy().round(9).ravel()}
    assert figure.axes[-1].get_xlabel() == r"$n_{\max}$"


@pytest.mark.parametrize("x", [None, "process", "setting", *NAMES])
@pytest.mark.parametrize("place", ["lines", "panels"])
def test_every_cell_is_drawn_wherever_the_names_go(x, place):
    summary = summary_of()
    for name in (name for name in NAMES if name != x and (name, x) != ("n_max", "setting")):
        keys = {place: [name], "measures": ["sd"]} | ({"x": x} if x else {})
        lines = [line for axes in study_figure("s", summary, keys).axes for line in axes.lines]
        assert set(summary["sd"]) <= {v for line in lines for v in line.get_xydata().ravel()}


def test_a_name_that_moves_with_x_leaves_the_lines_whole():
    thetas = {"weak": 0.1, "middling": 0.4, "strong": 0.7}
    processes = [
        {"label": label, "process": "shifted", "vary": {"theta": [theta]}}
        for label, theta in thetas.items()
    ]
    keys = {"x": "theta", "lines": ["setting"], "panels": ["length"], "measures": ["sd"]}
    axes = study_figure("s", summary_of(processes=processes), keys).axes[0]
    assert [list(line.get_xdata()) for line in axes.lines] == 4 * [[0.1, 0.4, 0.7]]


@pytest.mark.parametrize(("theta", "is_drawn"), [(0.3, True), (0.9, False)])
def test_the_true_value_is_drawn_only_if_it_holds_for_a_flat_line_too(theta, is_drawn):
    processes = [
        {"process": "shifted", "vary": {"sigma": [1, 2]}},
        {"label": "flat", "process": "shifted", "parameters": {"theta": theta}},
    ]
    keys = {"x": "sigma", "lines": ["process"], "measures": ["mean"]}
    legend = study_figure("s", summary_of(processes=processes), keys).legends[0]
    assert ("true value" in {each.get_text() for each in legend.get_texts()}) == is_drawn


def test_a_measure_under_log_is_drawn():
    labels = {axes.get_ylabel() for axes in study_figure("s", summary_of(), {"log": ["mean"]}).axes}
    assert "mean estimate (log scale)" in {" ".join(label.split()) for label in labels}


def test_a_figure_without_keys_has_the_quantiles_and_marks_a_log_axis():
    summary = summary_of()
    axes = study_figure("s", summary).axes
    assert {each.get_xlabel() for each in axes} == {"n_max (log scale)"}
    quantiles = [each for each in axes if each.get_ylabel() == "75% quantile"]
    assert set(summary["quantile_0.75"].round(9)) == set().union(*map(drawn, quantiles))


def test_the_listed_axes_alone_are_logarithmic():
    keys = {"x": "n_max", "measures": ["bias", "mse"], "log": ["bias"]}
    bias, mse, *_ = study_figure("s", summary_of(), keys).axes
    assert (bias.get_xscale(), bias.get_yscale(), mse.get_yscale()) == ("linear", "log", "linear")
    assert "not above 0, left out" in " ".join(bias.get_ylabel().split())


@pytest.mark.parametrize(
    ("values", "expected"),
    [
        ([4, 8, 16, 32], True),
        ([500, 1000, 5000], True),
        ([0.1, 0.4, 0.6, 0.9, 1.1, 1.4], False),
        ([10, 50, 100], False),
        ([0, 1, 10, 100], False),
        ([1, 2, 3, 1000], False),
    ],
)
def test_an_axis_is_logarithmic_where_that_spaces_it_evenly(values, expected):
    assert is_log("x", np.array(values), None) == expected


def test_a_study_of_the_papers_gets_the_figure_that_it_names():
    usual = paper.roles({"studies": {name: {} for name in paper.STUDIES}})
    named = paper.roles({"studies": {name: {"figure": {"x": "length"}} for name in paper.STUDIES}})
    assert usual["convergence"].figure_by_own_rule
    assert not named["convergence"].figure_by_own_rule
    assert not usual["dcca"].figure_unasked
    assert named["dcca"].figure_unasked


def test_a_length_that_no_entry_has_is_to_be_added_there():
    message = refusal(methods=[{"method": "head", "lengths": [50]}])
    assert "add it to one of those, such as studies.s.methods[0].lengths" in message


@pytest.mark.parametrize("key", [None, "rho"])
def test_a_plain_correlation_is_shown_its_extras(key):
    message = refusal(estimand="rho", methods=[{"method": "plain", "options": {"key": key}}])
    assert "{'extras': {'rho': value}}" in message


def test_the_manuals_study_is_the_examples():
    example = (ROOT / "examples/config/config.yaml").read_text(encoding="utf-8")
    assert documented("docs/extending.md", "exhibits") in example


@pytest.mark.slow
def test_editing_an_exhibit_repeats_no_fit_and_a_bad_one_starts_no_job(tmp_path):
    study = STUDY | {"lengths": [50], "keep_series_up_to": 0}
    folder = Folder(
        tmp_path / "own", small_config({"s": study | {"table": {"rows": ["theta"]}}}), FILES
    )
    assert "would share a place" in folder.run(succeeds=False)
    assert not (folder / "results/estimates").exists()
    folder.configure(small_config({"s": study}))
    folder.run()
    folder.configure(small_config({"s": study | {"figure": {"x": "theta"}}}))
    assert sorted(folder.pending()) == ["figures/s.pdf", "figures/s.png"]
    folder.configure(small_config({"s": study | {"table": {"measures": ["rmse"]}}}))
    assert not [path for path in folder.pending() if re.match("results/(series|estimates)", path)]
    folder.run()
    table = pd.read_csv(folder / "tables/s.csv")
    assert table["rmse"].to_numpy() ** 2 == pytest.approx(table["mse"], rel=1e-4)
    assert r"$\theta$ = 0.4" in (folder / "tables/s.tex").read_text()
    assert "true mu = the parameter theta" in (folder / "results/pages/s.html").read_text()
