PYTHON ?= python3
CORES ?= 8
# More arguments for Snakemake or pytest, as in: make ARGS="--configfile workflow/quick.yaml"
ARGS ?=

BIN := .venv/bin
READY := .venv/.installed
SNAKEMAKE := $(BIN)/snakemake --cores $(CORES)

.PHONY: all setup test lint resume snapshot lock

all: $(READY)
	$(SNAKEMAKE) $(ARGS)

setup: $(READY)

test: $(READY)
	$(BIN)/pytest $(ARGS)

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache
	$(BIN)/snakefmt --check Snakefile workflow/rules
	$(BIN)/snakemake --lint

# After a killed run or a damaged file: lift the lock, drop what cannot be trusted, carry on.
resume: $(READY)
	$(SNAKEMAKE) --unlock $(ARGS)
	$(SNAKEMAKE) discard_damaged $(ARGS)
	$(SNAKEMAKE) $(ARGS)

snapshot: $(READY)
	$(SNAKEMAKE) snapshot

lock:
	uv pip compile pyproject.toml --extra workflow --extra cluster --extra dev --universal \
		--python-version 3.11 --no-header --no-annotate --quiet --output-file requirements.lock

$(READY): requirements.lock pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and \
		"dcsis needs Python 3.11 or newer: make PYTHON=python3.12")'
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --no-deps --requirement requirements.lock
	$(BIN)/python -m pip install --quiet --no-deps --no-build-isolation --editable .
	touch $@
