PYTHON ?= python3
BIN := $(CURDIR)/.venv/bin
READY := .venv/ready
export PATH := $(BIN):$(PATH)

.PHONY: all install resume test lint benchmark lock

all: $(READY)
	$(BIN)/snakemake $(ARGS)

install: $(READY)

# After a run was killed. Make sure that no other run is still going.
resume: $(READY)
	$(BIN)/snakemake --unlock
	$(BIN)/snakemake $(ARGS)

test: $(READY)
	$(BIN)/pytest $(ARGS)

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/snakefmt --check Snakefile workflow/rules
	$(BIN)/snakemake --lint

# The peers get an environment of their own, because one of them pins an old psutil and tqdm.
benchmark: $(READY)
	$(PYTHON) -m venv .venv/peers
	grep -E '^(numpy|numba|scipy)==' requirements.lock >.venv/peers/constraints
	.venv/peers/bin/pip install --quiet --constraint .venv/peers/constraints --editable '.[benchmark]'
	.venv/peers/bin/python benchmarks/estimators.py $(ARGS)

# Needs uv. This form of lock names no package index.
lock:
	uv pip compile pyproject.toml --extra workflow --extra slurm --extra dev --universal \
		--python-version 3.11 --no-header --no-annotate --quiet --output-file requirements.lock

$(READY): requirements.lock pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed: run make PYTHON=/path/to/it")'
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --requirement requirements.lock
	$(BIN)/pip install --quiet --no-deps --no-build-isolation --editable .
	touch $@
