PYTHON ?= python3
CORES ?= all
BIN := .venv/bin
export PATH := $(CURDIR)/$(BIN):$(PATH)

.PHONY: all test lint check peers evidence graph bench lock

all: .venv/installed
	$(BIN)/snakemake --cores $(CORES)
	@echo Open results/index.html.

test: .venv/installed
	$(BIN)/pytest --numprocesses auto --maxprocesses 4 --dist loadfile --no-loadscope-reorder

check: .venv/installed
	$(BIN)/snakemake all check --cores $(CORES)
	@cat results/logs/check.log

peers: .venv/peers

# DATA is the folder of the public data sets that the sample sheets in evidence/ name.
evidence: .venv/peers
	$(if $(DATA),ln -sfn "$(abspath $(DATA))" evidence/data)
	cd evidence && ../$(BIN)/snakemake --snakefile ../Snakefile --cores $(CORES)
	@echo Open evidence/results/index.html.

graph: .venv/installed
	$(BIN)/snakemake all --rulegraph | dot -Tpng -Gdpi=80 -o docs/images/rules.png

# DATA is a folder of real networks; evidence/networks.csv lists them. ONLY picks some benchmarks.
bench: .venv/peers
	$(BIN)/python -m benchmarks $(if $(DATA),--data $(DATA)) $(ONLY)

lint: .venv/installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache --no-logo
	$(BIN)/snakefmt --check Snakefile workflow
	$(BIN)/snakemake --lint

.venv/installed: envs/requirements.txt pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "cyclemod needs Python 3.11 or later: make PYTHON=/path/to/python")'
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --no-deps --requirement envs/requirements.txt
	$(BIN)/pip install --quiet --no-deps --no-build-isolation --editable .
	touch $@

.venv/peers: .venv/installed envs/peers.txt
	$(BIN)/pip install --quiet --no-deps --requirement envs/peers.txt
	touch $@

# Needs uv. Pins that still satisfy pyproject.toml are kept.
COMPILE := uv pip compile pyproject.toml --quiet --universal --python-version 3.11 --no-header --no-annotate
lock:
	$(COMPILE) --extra workflow --extra slurm --extra dev --output-file envs/requirements.txt
	$(COMPILE) --extra peers --constraint envs/requirements.txt --output-file envs/peers.txt
	sed -i '/^      - /d' envs/peers.yaml
	(grep ^snakemake== envs/requirements.txt; cat envs/peers.txt) | sed 's/^/      - /' >> envs/peers.yaml
