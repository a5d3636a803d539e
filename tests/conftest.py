import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, max_examples=50, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture(scope="session", autouse=True)
def private_environment(tmp_path_factory):
    """Tests neither read nor fill the user's cache of finite-element runs."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("MSE_REL_CACHE", str(tmp_path_factory.mktemp("cache")))
        patch.delenv("MSE_REL_DASK", raising=False)
        patch.delenv("MSE_REL_DEBUG", raising=False)
        yield
