PYTHON ?= python3
CORES ?= all
BIN := .venv/bin

.PHONY: run test test-all test-cluster lint venv publish verify models pins

run: venv
	$(BIN)/cardiodyn run --cores $(CORES)

PYTEST := $(BIN)/pytest --numprocesses 2 --dist loadfile

test: .venv/dev-installed
	$(PYTEST) -m "not slow"

test-all: test
	$(PYTEST) -m slow

test-cluster: venv
	PATH="$(CURDIR)/$(BIN):$$PATH" tests/cluster/run

lint: .venv/dev-installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache
	PATH="$(CURDIR)/$(BIN):$$PATH" snakefmt --check Snakefile workflow
	$(BIN)/snakemake --lint

venv: .venv/installed

# Empty if the pins serve this Python.
REFUSAL = $(shell "$(PYTHON)" envs/check_python.py 2>/dev/null || \
	echo "$(PYTHON) cannot be run. Name a Python, as in: make PYTHON=python3.13")

.venv/installed: envs/requirements.txt pyproject.toml
	$(if $(REFUSAL),$(error $(REFUSAL)))
	"$(PYTHON)" -m venv .venv
	$(BIN)/pip install --quiet --requirement envs/requirements.txt
	$(BIN)/pip install --quiet --no-deps --editable .
	touch $@

.venv/dev-installed: .venv/installed envs/requirements-dev.txt
	$(BIN)/pip install --quiet --requirement envs/requirements-dev.txt
	touch $@

# Every published study, on real data. SOURCE may name a local PhysioNet, here and for `models`.
REAL = --config dataset=excerpt $(if $(SOURCE),source="$(SOURCE)")
PUBLISHED := ptbxl,rhythm,compare,dde,ode,ordinal,bispectrum,wavelet,tissue,autoencoder
publish verify: venv
	$(BIN)/pip install --quiet --constraint envs/requirements.txt torch==2.13.0
	$(BIN)/cardiodyn run --cores $(CORES) $@ $(REAL) studies=$(PUBLISHED)

# Retrain the models that the package ships.
TRAIN = $(BIN)/cardiodyn run --directory results/models --cores $(CORES)
EXCERPT = $(REAL) data_dir=../../data
TRAINED := results/models/results/excerpt
SHIPPED := src/cardiodyn/models/shipped
models: venv
	$(TRAIN) results/excerpt/beat_model/scores.tsv $(EXCERPT)
	cp $(TRAINED)/beat_model/finder.json src/cardiodyn/beats/
	cp $(TRAINED)/beat_model/scores.tsv docs/beats-scores.tsv
	for leads in 1 2; do for seconds in 30 300; do \
		$(TRAIN) results/excerpt/dde/model.json $(EXCERPT) \
			windows="{leads: $$leads, length_s: $$seconds}" && \
		cp $(TRAINED)/dde/model.json $(SHIPPED)/$$leads-lead-$${seconds}s.json || exit 1; \
	done; done
	$(TRAIN) results/excerpt/rhythm/three_class.tsv results/excerpt/rhythm_model/rhythm-ecg.json \
		results/excerpt/rhythm_model/rhythm-intervals.json $(EXCERPT)
	cp $(TRAINED)/rhythm/three_class.tsv $(SHIPPED)/another-recorder.tsv
	cp $(TRAINED)/rhythm_model/rhythm-*.json $(SHIPPED)/

# After changing the dependencies in pyproject.toml. Needs uv.
PIN := uv pip compile pyproject.toml --extra cluster --extra hospital --universal --python-version 3.11 --no-header --no-annotate --quiet
pins:
	$(PIN) --output-file envs/requirements.txt
	$(PIN) --extra dev --constraint envs/requirements.txt --output-file envs/requirements-dev.txt
	sed '/- pip:/q' envs/environment.yaml > envs/environment.new
	sed 's/.*/      - "&"/' envs/requirements.txt >> envs/environment.new
	mv envs/environment.new envs/environment.yaml
