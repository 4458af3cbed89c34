from importlib import metadata

if "paper" in FURTHER_RULES:
    SOURCES = [*sorted(path.name for path in ROOT.glob("paper/*.typ")), "references.bib"]
    ARTICLE = [STATEMENTS, *(shipped(f"paper/{name}") for name in (*SOURCES, "timing.json"))]

    rule paper:
        """Our article, which takes its numbers from these tables."""
        input:
            rules.verdict.output,
            rules.findings.output,
            expand("tables/{name}.csv", name=needs.article_tables(config)),
            targets.figures(*needs.article_figures(config)),
            ARTICLE,
            records=RECORDS,
        output:
            for_report("paper/paper.pdf", "paper", "Report"),
        log:
            "logs/paper.log",
        conda:
            ENVIRONMENT
        params:
            spec=SPECS.of(
                "further/paper",
                [*paper.STUDIES, *FINDINGS_STUDIES],
                data=ARTICLE,
                extras=["typst"],
                seed=RUN.seed,
                with_example=needs.EXAMPLE in RUN.datasets,
                snakemake_version=metadata.version("snakemake"),
            ),
        script:
            "../../scripts/further/paper.py"
