FINDINGS_STUDIES = ["fair", "efficiency", "size", "contest", "outside"]
# A configuration may lack these, and their findings are then "not run".
OPTIONAL_STUDIES = ["detrended", "nulls"]
OPTIONAL_EXPLANATIONS = ["intervals"]
EXPLANATIONS = ["exact", "floor", "bound", "sensitivity"]
PAPER_DATASET = "volatility"
ARTICLE_NEEDS = [
    *PAPER_STUDIES,
    *FINDINGS_STUDIES,
    "noise",
    "increments",
    "truncation",
]


if configured(ARTICLE_NEEDS):

    rule findings:
        input:
            studies=expand(
                SUMMARY,
                study=FINDINGS_STUDIES + [s for s in OPTIONAL_STUDIES if s in PLAN.studies],
            ),
            published=PUBLISHED,
            statements=STATEMENTS,
            explanations=expand(
                "tables/{name}.csv",
                name=EXPLANATIONS + [e for e in OPTIONAL_EXPLANATIONS if e in config],
            ),
            stamp=stamp("findings"),
        output:
            shown("tables/findings.csv", "findings", "Explanations"),
        log:
            "logs/findings.log",
        conda:
            ENVIRONMENT
        threads: 1
        resources:
            mem_mb=1000,
            runtime=5,
        params:
            optional=OPTIONAL_STUDIES + OPTIONAL_EXPLANATIONS,
        script:
            "../scripts/findings.py"

    rule paper:
        input:
            rules.verdict.output,
            rules.findings.output,
            expand("tables/{study}.csv", study=[*PAPER_STUDIES, *FINDINGS_STUDIES, *EXPLANATIONS]),
            expand("tables/{name}.csv", name=[s for s in OPTIONAL_STUDIES if s in PLAN.studies]),
            expand("tables/{name}.csv", name=[e for e in OPTIONAL_EXPLANATIONS if e in config]),
            figures([PAPER_FIGURE, "replication", "exact", "floor", "bound"]),
            expand("tables/datasets/{dataset}.csv", dataset=DATASETS.keys() & {PAPER_DATASET}),
            STATEMENTS,
            [shipped(path) for path in sorted(ROOT.glob("paper/*.typ"))],
            shipped("paper/references.bib"),
            shipped("paper/timing.json"),
            stamp=stamp("paper"),
        output:
            shown("paper/paper.pdf", "paper", "Report"),
        log:
            "logs/paper.log",
        conda:
            ENVIRONMENT
        threads: 1
        resources:
            mem_mb=1000,
            runtime=5,
        params:
            seed=PLAN.config["seed"],
            with_example=PAPER_DATASET in DATASETS,
            versions=article_versions,
        script:
            "../scripts/paper.py"

    FURTHER += [*rules.findings.output, *rules.paper.output]


rule notebook:
    name:
        RENAMED.get("notebook")
    input:
        notebook=shipped("workflow/notebooks/{notebook}.ipynb"),
        reads=notebook_inputs,
        stamp=stamp("notebook"),
    output:
        "results/notebooks/{notebook}.ipynb",
    log:
        "logs/notebook/{notebook}.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=2000,
        runtime=15,
    script:
        "../scripts/notebook.py"


if configured(PAPER_STUDIES):
    FURTHER += expand("results/notebooks/{notebook}.ipynb", notebook=["tour", "one_cell"])
