from collections.abc import Iterator

import pytest

from coordinator.storage.folder import RunFolder
from tests.dpda.report import runs
from tests.dpda.report.browser import Browser, open_browser


@pytest.fixture(scope="package")
def browser() -> Iterator[Browser]:
    with open_browser() as opened:
        yield opened


def finished(factory: pytest.TempPathFactory, scenario: dict | str, *options: str) -> RunFolder:
    out = factory.mktemp("report") / "run"
    assert runs.run(scenario, out, "--recovery-rounds", "0", *options).exit_code == 0
    return RunFolder(out)


@pytest.fixture(scope="session")
def diamond(tmp_path_factory: pytest.TempPathFactory) -> RunFolder:
    return finished(tmp_path_factory, runs.diamond())


@pytest.fixture(scope="session")
def hostile(tmp_path_factory: pytest.TempPathFactory) -> RunFolder:
    return finished(tmp_path_factory, runs.HOSTILE)


@pytest.fixture(scope="session")
def paper(tmp_path_factory: pytest.TempPathFactory) -> RunFolder:
    return finished(tmp_path_factory, "paper", "--method", "dpda", "--tol", "0.01")


@pytest.fixture(scope="session")
def abilene(tmp_path_factory: pytest.TempPathFactory) -> RunFolder:
    return finished(tmp_path_factory, "abilene", "--tol", "0.01")
