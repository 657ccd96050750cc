PYTHON ?= python3
BIN := .venv/bin

.PHONY: install demo test lint wheel-check bench lock

install: .venv/installed

.venv/installed: pyproject.toml requirements.txt
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --constraint requirements.txt --editable '.[ocr,dask,dev]'
	$(BIN)/python -m compileall -q tickbook
	touch $@

demo: install
	$(BIN)/tickbook demo

test: install
	$(BIN)/pytest -q --numprocesses auto --maxprocesses 4 --dist loadfile

lint: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

wheel-check: install
	.ci/check-install

bench: install
	$(BIN)/python -m compileall -q tickbook
	$(BIN)/python -m benchmarks.extraction
	$(BIN)/python -m benchmarks.lookups
	$(BIN)/python -m benchmarks.runs
	$(BIN)/python -m benchmarks.scale

# Pins every dependency at the version that a fresh install picks today.
lock:
	rm -rf build/lock
	$(PYTHON) -m venv build/lock
	build/lock/bin/pip install --quiet '.[ocr,dask,dev]'
	build/lock/bin/pip freeze --exclude tickbook > requirements.txt
