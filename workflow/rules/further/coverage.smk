if "surrogates" in FURTHER_RULES:

    rule surrogates:
        """How often independent series cross the significance band."""
        input:
            stamp=stamp("surrogates"),
        output:
            rates="results/explanations/surrogates.csv",
            table=for_report("tables/surrogates.csv", "surrogates", "Explanations"),
        log:
            "logs/surrogates.log",
        conda:
            ENVIRONMENT
        resources:
            mem_mb=1000 + RUN.plan.config["replications"] // 15,
            runtime=10 + RUN.plan.config["replications"] // 1000,
        params:
            settings=lambda _: needs.section(RUN.plan.config, "surrogates"),
        script:
            "../../scripts/further/surrogates.py"


if "intervals" in FURTHER_RULES:

    rule intervals:
        """How often the intervals hold the population's value."""
        input:
            stamp=stamp("intervals"),
        output:
            table=for_report("tables/intervals.csv", "intervals", "Explanations"),
            rates="results/explanations/intervals.csv",
        log:
            "logs/intervals.log",
        conda:
            ENVIRONMENT
        resources:
            runtime=10 + RUN.plan.config["replications"] // 1000,
        params:
            settings=lambda _: needs.section(RUN.plan.config, "intervals"),
        script:
            "../../scripts/further/intervals.py"
