if "sensitivity" in FURTHER_RULES:

    rule sensitivity:
        """Other readings of the paper, against its tables."""
        input:
            summaries=expand("results/studies/{study}/summary.csv", study=needs.READINGS),
            published=PUBLISHED,
            statements=STATEMENTS,
            records=RECORDS,
        output:
            table=for_report("tables/sensitivity.csv", "sensitivity", "Explanations"),
            pdf="figures/sensitivity.pdf",
            png=for_report("figures/sensitivity.png", "sensitivity", "Explanations"),
        log:
            "logs/sensitivity.log",
        conda:
            ENVIRONMENT
        params:
            spec=SPECS.of("further/sensitivity", needs.READINGS, data=[PUBLISHED, STATEMENTS]),
        script:
            "../../scripts/further/sensitivity.py"


if "findings" in FURTHER_RULES:
    FINDINGS_STUDIES = needs.findings_studies(config)

    rule findings:
        """The checks behind our article's sentences."""
        input:
            studies=expand("results/studies/{name}/summary.csv", name=FINDINGS_STUDIES),
            explanations=expand("tables/{name}.csv", name=needs.explanations(config)),
            published=PUBLISHED,
            statements=STATEMENTS,
            records=RECORDS,
        output:
            for_report("tables/findings.csv", "findings", "Explanations"),
        log:
            "logs/findings.log",
        conda:
            ENVIRONMENT
        params:
            spec=SPECS.of("further/findings", FINDINGS_STUDIES, data=[PUBLISHED, STATEMENTS]),
        script:
            "../../scripts/further/findings.py"
