from plcstudy.further import needs

FURTHER_RULES = needs.further_rules(config)


include: "further/theory.smk"
include: "further/coverage.smk"
include: "further/findings.smk"
include: "further/notebooks.smk"
include: "further/article.smk"


FURTHER = [*(path for name in FURTHER_RULES for path in getattr(rules, name).output), *NOTEBOOKS]
