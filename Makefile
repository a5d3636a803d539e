PYTHON ?= python3
BIN := .venv/$(if $(filter Windows_NT,$(OS)),Scripts,bin)
READY := .venv/.installed
PROJECTS := $(basename $(notdir $(wildcard parameters/*.yaml)))
JOBS ?= 2

.PHONY: report reports test test-slow lint lab benchmarks constraints $(PROJECTS:%=report-%)

report: $(READY)
	@test -n "$(PROJECT)" || { echo "Name a project: make report PROJECT=x, with x one of: $(PROJECTS)" >&2; exit 2; }
	$(BIN)/mse-rel report "parameters/$(PROJECT).yaml" -o "reports/$(PROJECT)" $(OPTIONS)

reports: $(READY)
	@$(MAKE) --no-print-directory --keep-going -j$(JOBS) $(PROJECTS:%=report-%)

$(PROJECTS:%=report-%): report-%:
	$(BIN)/mse-rel report "parameters/$*.yaml" -o "reports/$*" $(OPTIONS)

test: $(READY)-test
	$(BIN)/python -m pytest -n $(JOBS) --dist worksteal

test-slow: $(READY)-test
	$(BIN)/python -m pytest -m slow

lint: $(READY)-test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

lab: $(READY)-lab
	$(BIN)/python -m jupyterlab notebooks

benchmarks: $(READY)-benchmarks
	for script in $(filter-out %/measure.py,$(wildcard benchmarks/*.py)); do $(BIN)/python $$script || exit 1; done

constraints: $(READY)
	$(BIN)/python -m pip install --quiet uv
	$(BIN)/uv pip compile pyproject.toml --all-extras --universal --python-version 3.11 --no-header --no-annotate -o constraints.txt

$(READY): pyproject.toml constraints.txt
	@test -d $(BIN) || $(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --disable-pip-version-check -c constraints.txt -e .
	@touch $@

$(READY)-test: EXTRAS = test,dask
$(READY)-lab: EXTRAS = lab
$(READY)-benchmarks: EXTRAS = test,benchmarks
$(READY)-%: $(READY)
	$(BIN)/python -m pip install --quiet --disable-pip-version-check -c constraints.txt -e ".[$(EXTRAS)]"
	@touch $@
