rule published:
    """A study beside the table that its `published` names."""
    input:
        summary="results/studies/{study}/summary.csv",
        theirs=RUN.published_file,
        stamp=stamp("published", RUN.check_published),
    output:
        csv=for_report("tables/published/{study}.csv", "published", RUN.category),
        md="tables/published/{study}.md",
        tex="tables/published/{study}.tex",
        page=for_report("results/pages/published/{study}.html", "published", RUN.category),
    log:
        "logs/published/{study}.log",
    wildcard_constraints:
        study="|".join(RUN.plan.published) or "(?!)",
    conda:
        ENVIRONMENT
    params:
        title=RUN.title,
        settings=RUN.fixed_settings,
        cells=RUN.cells,
        replications=lambda wildcards: RUN.plan.published[wildcards.study]["replications"],
    script:
        "../scripts/published.py"
