from importlib import metadata

if "paper" in FURTHER_RULES:

    rule paper:
        """Our article, which takes its numbers from these tables."""
        input:
            rules.verdict.output,
            rules.findings.output,
            expand("tables/{name}.csv", name=needs.article_tables(config)),
            targets.figures(*needs.article_figures(config)),
            STATEMENTS,
            [shipped(f"paper/{path.name}") for path in sorted(ROOT.glob("paper/*.typ"))],
            shipped("paper/references.bib"),
            shipped("paper/timing.json"),
            stamp=stamp("paper"),
        output:
            for_report("paper/paper.pdf", "paper", "Report"),
        log:
            "logs/paper.log",
        conda:
            ENVIRONMENT
        params:
            seed=RUN.seed,
            with_example=needs.EXAMPLE in RUN.datasets,
            snakemake_version=lambda _: metadata.version("snakemake"),
        script:
            "../../scripts/further/paper.py"
