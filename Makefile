PYTHON ?= python3
FAULTS ?= 1000
SEED ?= 1
BIN := .venv/bin

.PHONY: demo setup test lint browser bench faults emulator installs

demo: setup
	$(BIN)/runcard demo $(if $(filter off,$(SLACK)),--no-slack)

setup: .venv/installed

test: .venv/installed-dev browser
	$(BIN)/pytest -q -n 3 --dist worksteal

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: .venv/installed-dev
	$(BIN)/python -m benchmarks

faults: .venv/installed-dev
	$(BIN)/python -m benchmarks.faults --faults $(FAULTS) --seed $(SEED)

# The version matters: the package's later ones are another program.
emulator: .venv/installed-dev
	npm install --prefix build/emulator --no-audit --no-fund emulate@0.12.2 node@24
	$(BIN)/pytest -q tests/outside/emulator.py

installs: .venv/installed-dev
	$(BIN)/pytest -q tests/outside/installs.py

browser:
	@sh .ci/chromium

.venv/installed: requirements.txt pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/pip install -q -r requirements.txt
	$(BIN)/pip install -q --no-deps -e .
	touch $@

.venv/installed-dev: requirements-dev.txt .venv/installed
	$(BIN)/pip install -q -r requirements-dev.txt
	touch $@
