import pytest

from dpda.errors import InputError
from dpda.importers import Options, import_scenario


@pytest.fixture
def imported(tmp_path):
    """Imports text or bytes from files whose names say nothing of their format."""

    def save(name, content):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return str(path)

    def run(topology, demands=None, **options):
        demands = None if demands is None else save("traffic", demands)
        return import_scenario(save("net", topology), Options(demands=demands, **options))

    return run


@pytest.fixture
def refused(imported, tmp_path):
    """The message with which an import fails, without the folder."""

    def run(*files, **options):
        with pytest.raises(InputError) as error:
            imported(*files, **options)
        return str(error.value).replace(f"{tmp_path}/", "")

    return run
