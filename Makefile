PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --constraint constraints.txt --editable

.PHONY: figures paper notebooks book test released lint app lab marks student slides

figures: .venv/.installed
	$(BIN)/pcsolver reproduce

paper: .venv/.installed
	$(BIN)/pcsolver reproduce --paper

notebooks: .venv/.installed
	$(BIN)/python book/fold.py notebooks/[0-9][0-9]_*.ipynb
	$(BIN)/pcsolver refresh

# Built afresh, because Sphinx repeats no warning for a page that has not changed.
book: .venv/.book
	rm -rf output/book
	$(BIN)/python -m sphinx --quiet --fail-on-warning --conf-dir book \
		--doctree-dir output/book/doctrees . output/book/html
	@echo "Open output/book/html/index.html"

marks: .venv/.installed
	@$(BIN)/python teaching/marks.py "$(FROM)" $(if $(SEED),--seed $(SEED)) $(if $(LIMIT),--seconds $(LIMIT))

slides: .venv/.book
	$(BIN)/python teaching/slides.py

student: .venv/.teaching
	$(BIN)/python teaching/student_copy.py

test: .venv/.dev
	$(BIN)/pytest --numprocesses auto --maxprocesses 4 --dist loadgroup

released: .venv/.installed
	$(BIN)/python tests/releases.py $(ONLY)

lint: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

app lab: .venv/.installed
	$(BIN)/pcsolver $@

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11))' || { \
		echo "pcsolver needs Python 3.11 or later. Name one, as in: make PYTHON=python3.12" >&2; exit 1; }
	$(PYTHON) -m venv .venv || { rm -rf .venv; exit 1; }

.venv/.installed: pyproject.toml constraints.txt | $(BIN)/python
	$(INSTALL) .
	touch $@

.venv/.book: pyproject.toml constraints.txt | $(BIN)/python
	$(INSTALL) ".[book]"
	touch $@ .venv/.installed

.venv/.teaching: pyproject.toml constraints.txt | $(BIN)/python
	$(INSTALL) ".[teaching]"
	touch $@ .venv/.installed

.venv/.dev: pyproject.toml constraints.txt | $(BIN)/python
	$(INSTALL) ".[dev]"
	touch $@ .venv/.book .venv/.installed
