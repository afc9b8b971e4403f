# PyQGIS belongs to the Python of an active conda environment that has QGIS, or else to the system's.
ifneq ($(and $(CONDA_PREFIX),$(shell test -d "$(CONDA_PREFIX)/share/qgis" && echo found)),)
PYTHON = $(CONDA_PREFIX)/bin/python
VENV = $(CONDA_PREFIX)/fsar-tools
APT = no
else
PYTHON = /usr/bin/python3
VENV = .venv
APT = yes
endif
QGIS = 3.44
PROFILE = default
DIST = dist
REPOSITORY =
EMAIL =
TARGET = pytest
RUN = "$(VENV)/bin/python" -m

.PHONY: help setup test lint pytest test-conda demo bench screenshots reference install package translations \
	compile-translations clean
.NOTPARALLEL:

help: ## List the targets
	@awk -F ':.*## ' '/^[a-z-]+:.*## / { printf "  %-22s%s\n", $$1, $$2 }' Makefile

setup: ## Install what is missing: QGIS with apt (unless APT=no), the tools into VENV
	@bash .ci/setup "$(VENV)" "$(PYTHON)" "$(APT)"

test: lint pytest ## Run every check

lint: setup ## Run ruff and mypy
	$(RUN) ruff check .
	$(RUN) ruff format --check .
	bash .ci/typecheck "$(VENV)/bin/python"

pytest: setup ## Run the tests against real QGIS; ARGS go to pytest
	@"$(VENV)/bin/python" -c "import qgis.core"
	$(RUN) pytest -n auto --dist loadfile $(ARGS)

test-conda: ## Run the tests, or another TARGET, on conda-forge's QGIS of the version QGIS
	@bash .ci/conda "$(QGIS)" $(MAKE) --no-print-directory $(TARGET)

demo: setup ## Run the main job on a simulated product, into demo/
	$(RUN) tests.tools.demo demo

bench: setup ## Time full-size jobs against other tools; ARGS go to the benchmark
	$(RUN) tests.benchmark $(ARGS)

screenshots: setup ## Renew the screenshots of the manual
	$(RUN) tests.tools.screenshots

reference: setup ## Renew the algorithm reference of the manual
	$(RUN) tests.tools.reference

install: ## Copy the plugin into the QGIS profile PROFILE
	"$(PYTHON)" -m tests.tools.package install --profile "$(PROFILE)"

package: ## Build the zip in DIST, with the addresses REPOSITORY and EMAIL
	"$(PYTHON)" -m tests.tools.package build "$(DIST)" --repository "$(REPOSITORY)" --email "$(EMAIL)"

translations: setup ## Bring i18n/fsar_de.ts up to date with the source
	$(RUN) tests.tools.translations update

compile-translations: setup ## Compile it to i18n/fsar_de.qm, which is committed too
	$(RUN) tests.tools.translations compile

clean: ## Remove build results and caches, but not VENV
	rm -rf build demo dist *.egg-info .mypy_cache .pytest_cache .ruff_cache
	find . -path './.*' -prune -o -name __pycache__ -prune -exec rm -rf {} +
