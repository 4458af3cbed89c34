# Only if asked for, since an older configuration may have a study of this name.
if "intervals" in config:

    rule intervals:
        input:
            stamp=stamp("intervals"),
        output:
            table=shown("tables/intervals.csv", "intervals", "Explanations"),
            rates="results/explanations/intervals.csv",
        log:
            "logs/intervals.log",
        conda:
            ENVIRONMENT
        threads: 1
        resources:
            mem_mb=1000,
            runtime=10 + PLAN.config["replications"] // 1000,
        params:
            settings=lambda _: {key: PLAN.config[key] for key in ("seed", "replications")}
            | PLAN.config["intervals"],
        script:
            "../scripts/intervals.py"

    FURTHER += rules.intervals.output
