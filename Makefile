PYTHON ?= python3
BIN := .venv/bin
# Without cached bytecode, each process that a test or a benchmark starts compiles the source anew.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: demo test test-windows lint docs bench studies

demo: .venv/.product
	$(BIN)/guardband demo

test: .venv/.dev
	$(BIN)/pytest -n auto --dist worksteal -q -rfEs

test-windows: .venv/.product
	.ci/windows

lint: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --strict guardband drivers evaluation
	$(BIN)/lint-imports

docs: .venv/.dev
	$(BIN)/python docs/make_api.py

bench: .venv/.dev .venv-peers/.peers
	$(BIN)/python benchmarks/compare.py
	$(BIN)/python benchmarks/history.py
	$(BIN)/python benchmarks/documents.py
	$(BIN)/python benchmarks/records.py
	$(BIN)/python benchmarks/large_log.py
	$(BIN)/python benchmarks/long_night.py
	$(BIN)/python benchmarks/traces.py
	$(BIN)/python benchmarks/long_table.py

studies: .venv/.dev
	$(BIN)/python benchmarks/coverage_study.py
	$(BIN)/python benchmarks/early_stop_study.py
	$(BIN)/python benchmarks/doubt_study.py
	$(BIN)/python benchmarks/inspector_study.py
	$(BIN)/python benchmarks/drift_study.py
	$(BIN)/python benchmarks/kill_study.py
	$(BIN)/python benchmarks/fault_study.py
	$(BIN)/python benchmarks/sync_study.py
	$(BIN)/python benchmarks/fuzz.py

.venv/.product: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

.venv/.dev: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --editable ".[dev]"
	touch $@ .venv/.product

.venv-peers/.peers: benchmarks/peers.txt
	$(PYTHON) -m venv .venv-peers
	.venv-peers/bin/python -m pip install --quiet --requirement $<
	touch $@
