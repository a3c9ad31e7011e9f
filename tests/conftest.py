import os

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # The tests already use every core.

import pytest
from hypothesis import HealthCheck, settings

from datasets import AbsentData
from multilat import _core

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=60,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(params=_core.vector_paths())
def vector_path(request):
    _core.use_vector_path(request.param)
    yield request.param
    _core.use_vector_path(_core.vector_paths()[0])


@pytest.hookimpl(wrapper=True)
def pytest_runtest_call():
    try:
        return (yield)
    except AbsentData as absent:
        pytest.skip(str(absent))


@pytest.fixture
def saved(tmp_path):
    def save(content, name="input"):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return tmp_path / name

    return save
