if configured([PAPER_FIGURE]):

    rule exact:
        input:
            curves=lambda _: curves_of(PAPER_FIGURE),
            stamp=stamp("exact"),
        output:
            curves="results/explanations/exact.csv",
            table=shown("tables/exact.csv", "exact", "Explanations"),
            pdf="figures/exact.pdf",
            png=shown("figures/exact.png", "exact", "Explanations"),
        log:
            "logs/exact.log",
        conda:
            ENVIRONMENT
        threads: 1
        resources:
            mem_mb=1000 + PLAN.config["replications"] // 15,
            runtime=15,
        params:
            cells=lambda _: PLAN.records(PAPER_FIGURE),
        script:
            "../scripts/exact.py"

    FURTHER += rules.exact.output


if configured(["noise"]):

    rule floor:
        input:
            curves=lambda _: curves_of("noise"),
            stamp=stamp("floor"),
        output:
            curves="results/explanations/floor.csv",
            table=shown("tables/floor.csv", "floor", "Explanations"),
            pdf="figures/floor.pdf",
            png=shown("figures/floor.png", "floor", "Explanations"),
        log:
            "logs/floor.log",
        conda:
            ENVIRONMENT
        threads: 1
        resources:
            mem_mb=1000 + PLAN.config["replications"] // 15,
            runtime=15,
        params:
            cells=lambda _: PLAN.records("noise"),
        script:
            "../scripts/floor.py"

    FURTHER += rules.floor.output


if configured(["efficiency", "contest"]):

    rule bound:
        input:
            efficiency=SUMMARY.format(study="efficiency"),
            contest=SUMMARY.format(study="contest"),
            stamp=stamp("bound"),
        output:
            table=shown("tables/bound.csv", "bound", "Explanations"),
            pdf="figures/bound.pdf",
            png=shown("figures/bound.png", "bound", "Explanations"),
        log:
            "logs/bound.log",
        conda:
            ENVIRONMENT
        threads: 1
        resources:
            mem_mb=1000,
            runtime=5,
        params:
            studies=lambda _: {name: PLAN.records(name) for name in ("efficiency", "contest")},
        script:
            "../scripts/bound.py"

    FURTHER += rules.bound.output


if configured([*PAPER_TABLES, "increments", "truncation"]):

    rule sensitivity:
        input:
            adopted=expand(SUMMARY, study=PAPER_TABLES),
            increments=SUMMARY.format(study="increments"),
            truncation=SUMMARY.format(study="truncation"),
            published=PUBLISHED,
            statements=STATEMENTS,
            stamp=stamp("sensitivity"),
        output:
            table=shown("tables/sensitivity.csv", "sensitivity", "Explanations"),
            pdf="figures/sensitivity.pdf",
            png=shown("figures/sensitivity.png", "sensitivity", "Explanations"),
        log:
            "logs/sensitivity.log",
        conda:
            ENVIRONMENT
        threads: 1
        resources:
            mem_mb=1000,
            runtime=5,
        script:
            "../scripts/sensitivity.py"

    FURTHER += rules.sensitivity.output


if "surrogates" in config:

    rule surrogates:
        input:
            stamp=stamp("surrogates"),
        output:
            rates="results/explanations/surrogates.csv",
            table=shown("tables/surrogates.csv", "surrogates", "Explanations"),
        log:
            "logs/surrogates.log",
        conda:
            ENVIRONMENT
        threads: 1
        resources:
            mem_mb=1000 + PLAN.config["replications"] // 15,
            runtime=10 + PLAN.config["replications"] // 1000,
        params:
            settings=surrogate_settings,
        script:
            "../scripts/surrogates.py"

    FURTHER += rules.surrogates.output
