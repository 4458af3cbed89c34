# A study's name is a target. If a step has that name too, the steps make way as Step_NAME.
STEPS = {"simulate", "simulate_temporary", "estimate", "estimate_alone", "aggregate", "table"}
STEPS |= {"page", "published", "plot", "example", "dataset", "retire"}

if STEPS.isdisjoint(RUN.studies):
    STEP_PREFIX = ""

    include: "steps.smk"

else:
    STEP_PREFIX = "Step_"

    include: "common.smk"

    module steps:
        snakefile:
            "steps.smk"
        config:
            config

    use rule * from steps as Step_*
