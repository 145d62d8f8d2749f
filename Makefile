# Each target sets up what it needs. Only Python 3.11+ and make are assumed.
PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
READY := $(VENV)/.installed
READY_TO_RUN := $(VENV)/.installed-for-runs

export OPENBLAS_NUM_THREADS := 1

.PHONY: install demo lab video test lint test-faults test-lab test-slow test-versions bench clean

install: $(READY)

$(READY): pyproject.toml
	@echo "Installing dpda, all its libraries and the test tools into $(VENV). This takes minutes."
	$(PYTHON) -m venv $(VENV)
	$(BIN)/pip install --quiet --editable '.[dev]'
	touch $@ $(READY_TO_RUN)

# Importing compiles just the modules that a run uses, once, and not in each node's process.
INSTALL ?= $(BIN)/python scripts/uv_install.py
$(READY_TO_RUN): pyproject.toml
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python scripts/image_requirements.py > $(VENV)/for-runs.txt
	$(INSTALL) -r $(VENV)/for-runs.txt
	$(INSTALL) --no-deps --editable .
	PYTHONDONTWRITEBYTECODE= $(BIN)/python -c 'import dpda.cli.run, node_daemon.process.daemon, scs'
	touch $@

demo: $(READY_TO_RUN)  ## The paper's network and method, as 24 processes
	$(BIN)/dpda run configs/paper.yaml --method dpda

lab: $(READY_TO_RUN)  ## Abilene as Linux routers, measured; needs iproute2 and nftables
	@scripts/lab-demo.sh $(BIN)/dpda

video: $(READY)  ## Stock players across a lab, with dpda and without; names any missing package
	@$(BIN)/python -m benchmarks.video.report

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

# Three workers suit two cores, since the tests with real processes often wait. Those start
# hundreds, and where PYTHONDONTWRITEBYTECODE is set each would compile the source again.
test: lint
	$(BIN)/python -m compileall -q coordinator dpda node_daemon
	$(BIN)/pytest -q -n 3 --dist worksteal

SCHEDULES ?= 3000
test-faults: $(READY)  ## Seeded fault schedules on the memory engine
	DPDA_SCHEDULES=$(SCHEDULES) $(BIN)/pytest -q -n auto tests/node_daemon/core/test_fault_schedules.py

test-lab: $(READY)  ## Real packets; needs iproute2, nftables, iperf3, ping and traceroute
	$(BIN)/pytest -q -rs -m lab

test-slow: $(READY)  ## Long sweeps: every Topology Zoo network, a thousand changes
	$(BIN)/pytest -q -n 2 -m slow

test-versions:  ## The lowest libraries that pyproject.toml allows, then the newest Python
	PYTHON=$(PYTHON) scripts/test-versions.sh

bench: $(READY)
	$(BIN)/python -m benchmarks

clean:
	rm -rf $(VENV) build dist *.egg-info .hypothesis .mypy_cache .pytest_cache .ruff_cache

.PHONY: image test-deploy

image:  ## The container image, dpda:local
	PYTHON=$(PYTHON) scripts/build-image.sh

test-deploy: $(READY)  ## The wire's guards, Compose, Swarm and namespaces; needs Docker and root
	$(BIN)/pytest -q tests/node_daemon/process/test_wire.py
	$(BIN)/pytest -v -rs -m deploy
