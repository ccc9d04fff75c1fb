import os
from unittest.mock import patch

import pytest
from hypothesis import HealthCheck, settings

import explorer
from tests.support.mirror import Mirror
from tests.support.needs import shared_file

SAMPLE_TREES = "TREEBANK_EXPLORER_SAMPLE_TREES"
# Tests, and the processes that they start, see only the sample's short sentences: it is quicker.
os.environ[SAMPLE_TREES] = "1140"

pytest_plugins = ["tests.support.cli"]

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


def pytest_make_parametrize_id(val, argname):
    """An archive's bytes hold the time, and both workers must give a test the same name."""
    return argname if isinstance(val, bytes) else None


@pytest.fixture(scope="session")
def sample():
    return explorer.load()


@pytest.fixture(scope="session")
def whole_sample():
    with patch.dict(os.environ, {SAMPLE_TREES: ""}):
        return explorer.load()


@pytest.fixture(scope="session")
def wsj_zip():
    return shared_file("treebanks/wsj-sample.zip")


@pytest.fixture(scope="session")
def craft_zip():
    return shared_file("treebanks/craft.zip")


@pytest.fixture(scope="session")
def wsj(wsj_zip):
    return explorer.load(wsj_zip)


@pytest.fixture
def mirror(wsj_zip, craft_zip):
    with Mirror(wsj_zip, craft_zip) as server:
        yield server
