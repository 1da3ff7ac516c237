from importlib.util import find_spec

import pytest
from postgres_server import Postgres, programs


@pytest.fixture(scope="session")
def postgres():
    if not (programs() and find_spec("psycopg")):
        pytest.skip("the central database is not tested: PostgreSQL or psycopg is not installed")
    with Postgres() as server:
        yield server


@pytest.fixture
def url(postgres):
    return postgres.emptied()
