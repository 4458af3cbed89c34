from plcstudy.further import needs

FURTHER_RULES = needs.further_rules(config)


include: "further/theory.smk"
include: "further/coverage.smk"
include: "further/findings.smk"
include: "further/notebooks.smk"
include: "further/article.smk"


FURTHER = [*(path for name in FURTHER_RULES for path in getattr(rules, name).output), *NOTEBOOKS]

# A missing package stops the run before its first job. Under --sdm conda, jobs have their own.
if needs.NOT_INSTALLED and not workflow.deployment_settings.deployment_method:

    onstart:
        due = {job.rule.name for job in workflow.dag.needrun_jobs() if job.is_script}
        if missing := sorted({name for rule, name in needs.NOT_INSTALLED if step(rule) in due}):
            sys.exit(
                f"Error: this run needs {', '.join(missing)}. In plcoherency's checkout, run "
                '`make install`, or for another environment `pip install ".[workflow]"`.'
            )
