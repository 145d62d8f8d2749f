import pytest

from tests.dpda.video.support import write_title


@pytest.fixture
def folder(tmp_path):
    return write_title(tmp_path / "video")
