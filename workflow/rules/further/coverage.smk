if "surrogates" in FURTHER_RULES:

    rule surrogates:
        """How often independent series cross the significance band."""
        input:
            records=RECORDS,
        output:
            table=for_report("tables/surrogates.csv", "surrogates", "Explanations"),
        log:
            "logs/surrogates.log",
        conda:
            ENVIRONMENT
        resources:
            mem_mb=1000 + RUN.plan.config["replications"] // 15,
            runtime=10 + RUN.plan.config["replications"] // 1000,
        params:
            spec=SPECS.of(
                "further/surrogates", settings=needs.section(RUN.plan.config, "surrogates")
            ),
        script:
            "../../scripts/further/surrogates.py"


if "intervals" in FURTHER_RULES:

    rule intervals:
        """How often the intervals hold the population's value."""
        input:
            records=RECORDS,
        output:
            table=for_report("tables/intervals.csv", "intervals", "Explanations"),
        log:
            "logs/intervals.log",
        conda:
            ENVIRONMENT
        resources:
            runtime=10 + RUN.plan.config["replications"] // 1000,
        params:
            spec=SPECS.of("further/intervals", settings=needs.section(RUN.plan.config, "intervals")),
        script:
            "../../scripts/further/intervals.py"
