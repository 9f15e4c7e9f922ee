import pytest

from tests.data.sample import Sample


@pytest.fixture
def sample(tmp_path):
    return Sample(tmp_path)
