from tests.coordinator.engines.lab.conftest import kernel  # noqa: F401
