rule retire:
    """Move aside the tables and figures that are no longer configured."""
    output:
        temp(touch(local(".snakemake/retired"))),
    log:
        local("logs/retire.log"),
    localrule: True
    conda:
        ENVIRONMENT
    params:
        paths=lambda _: RUN.leftovers,
    script:
        "../scripts/retire.py"
