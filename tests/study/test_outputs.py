"""A study's tables in each format, and its figure."""

import re
import shutil
import subprocess
from dataclasses import replace
from itertools import product

import numpy as np
import pandas as pd
import pytest

import plcoherency as plc
from plcoherency._stored.tables import read_results
from plcstudy.config.columns import INTERVAL_OF
from plcstudy.exhibits.figures.shapes import arranged
from plcstudy.exhibits.figures.studies import study_figure
from plcstudy.exhibits.tables import layouts, markup, write_csv
from plcstudy.exhibits.tables.block import Block
from plcstudy.exhibits.tables.design import design_lines
from plcstudy.exhibits.tables.fitting import LINE
from plcstudy.exhibits.tables.latex import bare, latex
from plcstudy.exhibits.tables.latex_text import text
from plcstudy.summary.statistics import summarise
from support import ROOT, full_config

HOSTILE = r"=SUM(A1) $\bad_x$ | 5% <b> & {a} ~^# β ≤ Ω é Ανάλυση ἀρχῆς ΐ µ"


def summary(processes=("p",), labels=("dmca",), lengths=(500,), values=(np.nan,), tested=False):
    rng, rows = np.random.default_rng(1), []
    for length, label, value, process in product(lengths, labels, values, processes):
        fits = pd.DataFrame({"h_rho": rng.normal(-0.3, 0.1, 40)})
        if tested:
            fits = fits.assign(p_value=rng.random(40), lower=fits["h_rho"] - 0.2, upper=0)
        names = {"process": process, "label": label, "method": label.split()[0], "length": length}
        varied = {"setting": "" if pd.isna(value) else "bands", "value": value}
        rows.append(names | varied | summarise(fits, {"h_rho": -0.2}))
    return pd.DataFrame(rows)


def shipped(name):
    return read_results(ROOT / f"tables/{name}.csv")


def fixed(name):
    return design_lines(full_config()["studies"][name], [], shipped(name))


def tex(table, layout="long", title="A title", settings=(), keys=None):
    first, *others = layouts.blocks(table, layout, False, keys)
    return latex("a_b", title, [replace(first, settings=settings), *others])


def measures(block):
    return [path[-1] for path in block.columns]


def test_users_text_stays_text(tmp_path):
    table = summary([HOSTILE], [HOSTILE])
    write_csv(tmp_path / "t.csv", table)
    assert pd.read_csv(tmp_path / "t.csv")["label"][0] == f"'{HOSTILE}"
    blocks = layouts.blocks(table, "long", False)
    assert r"\$\\bad\_x\$ \| 5% \<b\>" in markup.markdown(HOSTILE, blocks)
    assert markup.html(HOSTILE, blocks).count("&lt;b&gt; &amp;") == 4
    assert r"\$\textbackslash{}bad\_x\$ \textbar{} 5\%" in text(HOSTILE)
    assert r"\bad" not in tex(table) + tex(table, "paper")
    study_figure(HOSTILE, table).draw_without_rendering()


def test_a_minus_is_a_minus_and_a_hyphen_a_hyphen():
    assert text("-0.2, d = [-.1] t-4") == "$-$0.2, d = [$-$.1] t-4"


def test_columns_that_say_nothing_are_left_out():
    table = summary(labels=["a", "b"])
    (block,) = layouts.blocks(table, "long", False)
    assert measures(block) == ["mean", "bias", "SD", "MSE"]
    assert "truth is -0.2" in block.note
    assert "failures" in measures(layouts.blocks(table.assign(failures=[0, 1]), "long", False)[0])


def test_the_wavelet_is_not_scored_against_the_asymptotic_value_in_silence():
    fits = pd.DataFrame({"h_rho": [-0.1, -0.12], "lower": -0.15, "upper": 0.0, "falls": 1})
    fits[INTERVAL_OF] = plc.WaveletFit._interval_of
    table = summary(labels=["wavelet"]).assign(**summarise(fits, {"h_rho": -0.2}))
    assert "local slope" in table["coverage_of"].item()
    assert all("local slope" in b.note for b in layouts.blocks(table, "long", False)[:2])


@pytest.mark.parametrize("name", ["dcca", "hxa", "dmca"])
def test_the_papers_tables_stay_whole(name):
    source = latex(name, name, layouts.blocks(shipped(name), "paper", True))
    assert re.findall(r"\\label{(.*?)}", source) == [f"tab:{name}"]
    assert source.count(r"\multicolumn{3}{c}{$\rho$ = ") == 3


@pytest.mark.parametrize("name", ["correlation", "innovation_correlation"])
def test_a_heading_over_narrow_columns_is_not_broken_inside_a_word(name):
    table = summary(["p"] * 2).assign(truth=np.nan, mean=0.5)
    table.insert(6, name, [0.25, 0.5])
    assert tex(table, "paper").count(text(name)) == 2
    one_column = Block("", ["T", "setting"], [(f"{name} = 0.25", "a")], [["9", "", "1"]], "")
    assert f"{text(name)} = 0.25" in latex("a", "a", [one_column])
    columns = [(f"{name} = 0.2{k}", "a") for k in range(9)]
    crowded = replace(one_column, columns=columns, rows=[["9", "", *"1" * 9]])
    assert rf"{text(name)}\\= 0.21" in latex("a", "a", [crowded])


def test_a_long_heading_beside_a_long_label_leaves_the_columns_apart():
    table = tex(summary(["W" * 60], ["W" * 60, "m"]), "paper")
    needed = re.findall(r"linewidth<(.*?)em", table)  # with the least space between columns
    assert 0 < max(map(float, needed)) <= LINE / 2 + 0.05


@pytest.mark.parametrize("layout", ["long", "paper"])
def test_rejection_rates_stand_in_the_first_table(layout):
    first = layouts.blocks(shipped("nulls"), layout, False)[0]
    assert first.rows[0][len(first.labels) + measures(first).index("rejected")] == (
        f"{shipped('nulls')['rejected'][0]:.4f}"
    )


def test_a_table_that_is_split_loses_no_number():
    table = summary([f"process {k}" for k in range(8)], values=range(45))
    source = tex(table, "paper")
    assert source.count(r"\begin{longtable}") > 1
    expected = [f"{value:.4f}" for value in table[["bias", "sd", "mse"]].to_numpy().ravel()]
    assert sorted(re.findall(r"-?\d\.\d{4}", source.replace("$-$", "-"))) == sorted(expected)


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("pdflatex"), reason="LaTeX is not installed")
@pytest.mark.parametrize("options", ["10pt", "11pt", "12pt", "10pt,twocolumn", "12pt,twocolumn"])
def test_every_table_compiles_and_fits_a_standard_article(tmp_path, options):
    long_names = [HOSTILE, "W" * 60, "[a] rather long name of a process " * 3, "* m"]
    awkward = summary(long_names, long_names, [500, 10**7], tested=True)
    tables = [tex(awkward, layout, HOSTILE, long_names) for layout in ("long", "paper")]
    for rows, columns in (
        (["process", "label", "length"], []),
        (["length"], ["process", "label"]),
        ([], ["length", "label", "process"]),
    ):
        keys = {"rows": rows, "columns": columns, "errors": True}
        tables += [tex(awkward, keys=keys), tex(awkward, keys=keys | {"measures": ["sd"]})]
    tables += [
        tex(shipped(name), settings=fixed(name)) for name in ("nulls", "contest", "outside", "fair")
    ]
    tables += [
        tex(shipped(name), "paper", settings=fixed(name))
        for name in ("dcca", "hxa", "dmca", "contest")
    ]
    tables.append(tex(summary(labels=["ρ̂", "d̂₁ ∈ A"]), title="After Oświęcimka and Đorđević"))
    keys = {"columns": ["label"], "measures": ["bias", "sd", "rmse"], "digits": 3}
    wide = layouts.blocks(
        summary(labels="ABCD", lengths=[500, 2000]), "long", False, keys | {"rows": ["length"]}
    )
    tables.append(rf"\begin{{table*}}{bare(wide[0])}\end{{table*}}")
    start = rf"\documentclass[{options}]{{article}}\usepackage{{booktabs,longtable}}"
    body = "\\clearpage\n".join(tables)
    (tmp_path / "a.tex").write_text(rf"{start}\begin{{document}}{body}\end{{document}}", "utf-8")
    for _ in range(2):  # a long table learns its widths in the first pass
        done = subprocess.run(
            ["pdflatex", "-halt-on-error", "a"], cwd=tmp_path, capture_output=True
        )
    log = done.stdout.decode(errors="replace")
    assert done.returncode == 0, log
    assert not re.findall(r"Overfull.*|Float too large.*", log)


def test_what_was_varied_goes_on_the_axis_or_into_panels():
    by_option = arranged(summary(["p", "q"], lengths=[500, 900], values=[4, 8, 16]), {})
    assert (set(by_option["axis"]), set(by_option["panel"])) == ({"bands"}, {"p", "q"})
    assert set(arranged(summary(lengths=[500, 900]), {})["axis"]) == {"length"}
    loadings = summary(["p"] * 3)
    loadings.insert(6, "loading", [0.5, 1, 2])
    assert arranged(loadings, {})["position"].tolist() == [0.5, 1, 2]
    assert arranged(shipped("fair"), {})["tick"].nunique() == 12


@pytest.mark.parametrize("values", [[np.nan], [1, 2], ["a", "b"]])
@pytest.mark.parametrize("lengths", [[500], [500, 900]])
def test_each_cell_is_drawn_beside_the_nominal_level(values, lengths):
    table = summary(["p", "q"], ["hxa", "mine one", "mine two"], lengths, values, tested=True)
    drawn = colours_drawn(table)
    assert set(table["bias"]) <= drawn.keys()
    assert drawn[0.05] == drawn[0.95] == "0.45"
    by_method = table["bias"].map(drawn).groupby(table["method"]).agg(set)
    assert not by_method["hxa"] & by_method["mine"]


def colours_drawn(table):
    lines = (line for axes in study_figure("", table).axes for line in axes.lines)
    return {value: line.get_color() for line in lines for value in line.get_xydata().ravel()}


def test_a_few_variants_of_one_method_get_a_colour_each():
    own = summary(labels=["mine"], lengths=[500, 900], values=list("abcd"))
    for table, curve in ((shipped("repair"), "label"), (own, "value")):
        colours = table["bias"].map(colours_drawn(table)).groupby(table[curve]).unique()
        assert colours.map(len).eq(1).all()
        assert colours.str[0].is_unique


def test_a_figure_says_when_coverage_is_not_of_what_the_interval_is_for():
    def note(name):
        return study_figure("", shipped(name)).legends[0].get_title().get_text()

    assert "local slope" in note("contest")
    assert not note("size")
