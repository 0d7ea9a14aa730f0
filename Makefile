PYTHON ?= python3
DATA ?= ../shared/data
BIN := .venv/bin

.PHONY: demo quick test lint lowest installs benchmarks figures schema

demo: .venv/run
	$(BIN)/recon demo --report demo.html

quick: .venv/dev
	$(BIN)/pytest --quiet --numprocesses auto --dist worksteal --hypothesis-profile quick \
		-m "not server and not browser and not slow"

# The tests that share the two Neo4j servers stay in one process, and the others run beside them.
test: .venv/dev
	$(BIN)/pytest --numprocesses auto --dist loadgroup

lint: .venv/dev
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports

lowest:
	PYTHON=$(PYTHON) bash .ci/lowest

# A wheel and a git URL, each installed outside the checkout, run the demo.
installs:
	PYTHON=$(PYTHON) bash .ci/installs

benchmarks: .venv/run
	$(BIN)/python -m benchmarks.queries $(DATA)/clean
	$(BIN)/python -m benchmarks.lean $(DATA)
	$(BIN)/python -m benchmarks.worlds $(DATA)
	$(BIN)/python -m benchmarks.moves $(DATA)
	$(BIN)/python -m benchmarks.rough_moves $(DATA)
	$(BIN)/python -m benchmarks.growth
	$(BIN)/python -m benchmarks.estimates $(DATA)
	$(BIN)/python -m benchmarks.distances $(DATA)
	$(BIN)/python -m benchmarks.directed $(DATA)
	$(BIN)/python -m benchmarks.paths $(DATA)
	$(BIN)/python -m benchmarks.exposure $(DATA)
	$(BIN)/python -m benchmarks.through_neo4j $(DATA)
	$(BIN)/python -m benchmarks.baselines
	$(BIN)/python -m benchmarks.hubs $(DATA)
	$(BIN)/python -m benchmarks.statements
	$(BIN)/python -m benchmarks.scale $(DATA) docs/figures/sieve-against-n.png

figures: .venv/dev
	$(BIN)/recon experiments --out docs/figures
	$(BIN)/recon bench --family regular --sizes 1000,2000,4000,8000,16000 --algorithm lbl-r-lean --s paper --seeds 1 \
		--plot docs/figures/growth.svg
	$(BIN)/python -m benchmarks.layer_picture docs/figures/layer.png

schema: .venv/run
	$(BIN)/python -m recon.cli.documents > docs/json-schema.json

.venv/run: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable .
	touch $@

.venv/dev: .venv/run
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable '.[dev]'
	touch $@
