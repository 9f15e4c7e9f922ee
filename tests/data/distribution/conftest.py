import pytest

from tests.data.distribution.city import City


@pytest.fixture
def city(tmp_path):
    return City(tmp_path)
