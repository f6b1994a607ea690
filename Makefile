PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check -c constraints.txt

.PHONY: demo test lint docs site pictures

demo: .venv/installed
	$(BIN)/corpusmith demo

test: .venv/installed-dev
	$(BIN)/python -m pytest -q -n auto --dist loadfile

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

docs: .venv/installed-dev
	$(BIN)/python docs/generate.py

site: .venv/installed-dev
	$(BIN)/python -m mkdocs serve --open

pictures: .venv/installed-dev
	PICTURES=docs/images $(BIN)/python -m pytest -q tests/web/test_tour.py tests/web/pictures.py

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml constraints.txt | $(BIN)/python
	@echo "Installing Corpusmith into .venv; this takes a minute or two, once."
	$(INSTALL) -e .
	@$(BIN)/python -m compileall -q corpusmith
	@touch $@

.venv/installed-dev: pyproject.toml constraints.txt | $(BIN)/python
	$(INSTALL) -e ".[dev]"
	@$(BIN)/python -m compileall -q corpusmith
	@touch $@ .venv/installed
