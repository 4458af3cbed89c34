if "exact" in FURTHER_RULES:

    rule exact:
        """The paper's figure beside the population's curves."""
        input:
            curves=lambda _: targets.curves(RUN.plan, "convergence"),
            records=RECORDS,
        output:
            curves="results/explanations/exact.csv",
            table=for_report("tables/exact.csv", "exact", "Explanations"),
            pdf="figures/exact.pdf",
            png=for_report("figures/exact.png", "exact", "Explanations"),
        log:
            "logs/exact.log",
        conda:
            ENVIRONMENT
        resources:
            mem_mb=1000 + RUN.plan.config["replications"] // 15,
        params:
            spec=SPECS.of("further/exact", ["convergence"]),
        script:
            "../../scripts/further/exact.py"


if "floor" in FURTHER_RULES:

    rule floor:
        """The biases that the noise of independent series predicts."""
        input:
            curves=lambda _: targets.curves(RUN.plan, "noise"),
            records=RECORDS,
        output:
            curves="results/explanations/floor.csv",
            table=for_report("tables/floor.csv", "floor", "Explanations"),
            pdf="figures/floor.pdf",
            png=for_report("figures/floor.png", "floor", "Explanations"),
        log:
            "logs/floor.log",
        conda:
            ENVIRONMENT
        resources:
            mem_mb=1000 + RUN.plan.config["replications"] // 15,
        params:
            spec=SPECS.of("further/floor", ["noise"]),
        script:
            "../../scripts/further/floor.py"


if "bound" in FURTHER_RULES:

    rule bound:
        """Each method's MSE beside the Cramér-Rao bound."""
        input:
            efficiency="results/studies/efficiency/summary.csv",
            contest="results/studies/contest/summary.csv",
            records=RECORDS,
        output:
            table=for_report("tables/bound.csv", "bound", "Explanations"),
            pdf="figures/bound.pdf",
            png=for_report("figures/bound.png", "bound", "Explanations"),
        log:
            "logs/bound.log",
        conda:
            ENVIRONMENT
        params:
            spec=SPECS.of(
                "further/bound", ["efficiency", "contest"], looks=SPECS.looks["efficiency"]
            ),
        script:
            "../../scripts/further/bound.py"
