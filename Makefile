PYTHON ?= python3
DATA ?= ../shared/data
BIN := .venv/bin

.PHONY: demo test lint lowest installs benchmarks figures

demo: .venv/run
	$(BIN)/recon demo

test: .venv/dev
	$(BIN)/pytest

lint: .venv/dev
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports

lowest:
	PYTHON=$(PYTHON) bash .ci/lowest

# A wheel and a git URL, each installed outside the checkout, run the demo.
installs: .venv/run
	PYTHON=$(PYTHON) bash .ci/installs

benchmarks: .venv/run
	$(BIN)/python -m benchmarks.queries $(DATA)/clean
	$(BIN)/python -m benchmarks.worlds $(DATA)
	$(BIN)/python -m benchmarks.estimates $(DATA)
	$(BIN)/python -m benchmarks.distances $(DATA)
	$(BIN)/python -m benchmarks.scale $(DATA) docs/figures/sieve-against-n.png
	$(BIN)/python -m benchmarks.through_neo4j $(DATA)

figures: .venv/run
	$(BIN)/recon experiments --out docs/figures

.venv/run: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable .
	touch $@

.venv/dev: .venv/run
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable '.[dev]'
	touch $@
