SHELL := bash
# Paths stay relative, so that the checkout's own may hold spaces.
BIN := .venv/bin
# These mark that .venv holds what the replication needs, and that it holds every package.
READY := .venv/ready
COMPLETE := .venv/complete
RESOLVE := -c 'import os, sys; print(os.path.realpath(sys.executable))'

# `make PYTHON=...` rebuilds .venv if another Python made it. A plain `make` keeps the one in use.
BUILT_WITH := $(shell cat $(READY) 2>/dev/null)
ifndef PYTHON
PYTHON := $(or $(shell test -x "$(BUILT_WITH)" && echo "$(BUILT_WITH)"),python3)
endif
ifneq ($(shell "$(PYTHON)" $(RESOLVE) 2>/dev/null),$(BUILT_WITH))
REBUILD := --clear
.PHONY: $(READY)
endif

.PHONY: all replicate install resume test test-quick lint benchmark lock wheels

all: $(COMPLETE)
	$(BIN)/snakemake $(ARGS)

# Of Snakemake's five lines for each job, this keeps the one that counts the steps.
# A run with nothing to do prints no verdict, so it gets the last one, which still holds.
# The filter outlives Ctrl-C: with its pipe closed, Snakemake may not cancel a cluster's jobs.
CHATTER := ^(Select jobs|Execute [0-9]+ jobs|\[.*[0-9]\]$$|Finished jobid|Complete log|Elapsed time)
replicate: $(READY)
	@set -o pipefail; $(BIN)/snakemake replicate $(ARGS) --quiet rules host 2>&1 \
		| (trap '' INT; sed -E -u -e '/$(CHATTER)/d' -e '/^Nothing to be done/r results/verdict.txt')

install: $(COMPLETE)

# After a run was killed. Make sure that no other run is still going.
resume: $(COMPLETE)
	$(BIN)/snakemake --unlock
	$(BIN)/snakemake $(ARGS)

test: $(COMPLETE)
	$(BIN)/pytest --numprocesses auto --dist loadfile $(ARGS)

test-quick: $(COMPLETE)
	$(BIN)/pytest --numprocesses auto --dist loadfile -m "not slow" $(ARGS)

lint: $(COMPLETE)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/snakefmt --check Snakefile examples/Snakefile workflow/rules
	$(BIN)/snakemake --lint

# The peers get an environment of their own, because one of them pins an old psutil and tqdm.
benchmark: $(READY)
	$(BIN)/python -m venv .venv/peers
	grep -E '^(numpy|numba|scipy)==' requirements.lock >.venv/peers/constraints
	.venv/peers/bin/pip install --quiet --constraint .venv/peers/constraints --editable '.[benchmark]'
	.venv/peers/bin/python benchmarks/estimators.py $(ARGS)

# Needs uv. This form of lock names no package index.
LOCK := uv pip compile pyproject.toml --universal --python-version 3.11 --no-header --no-annotate --quiet
lock:
	$(LOCK) --extra workflow --extra slurm --extra dev --output-file requirements.lock
	$(LOCK) --group replicate --constraint requirements.lock --output-file requirements-replicate.lock

wheels: $(READY)
	$(BIN)/python .ci/wheels.py

# A lock is complete, so pip has nothing to resolve. It would compile on one core, and the packages'
# own tests too. Some packages hold templates that do not compile, which is no fault.
define install_lock
$(BIN)/pip install --quiet --no-deps --no-compile --requirement $(1)
$(BIN)/python -W ignore -m compileall -qq -j 0 -x '[.]venv/lib/.*/tests?/' .venv/lib || true
endef

$(READY): requirements-replicate.lock pyproject.toml
	@"$(PYTHON)" -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed: run make PYTHON=/path/to/it")'
	"$$("$(PYTHON)" $(RESOLVE))" -m venv $(REBUILD) .venv
	$(call install_lock,requirements-replicate.lock)
	$(BIN)/pip install --quiet --no-deps --no-build-isolation --editable .
	$(BIN)/python $(RESOLVE) >$@

$(COMPLETE): requirements.lock $(READY)
	$(call install_lock,requirements.lock)
	touch $@
