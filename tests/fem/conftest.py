import pytest


@pytest.fixture(autouse=True)
def own_settings(monkeypatch, tmp_path):
    monkeypatch.setenv("MSE_REL_CACHE", str(tmp_path / "cache"))
    monkeypatch.setenv("MSE_REL_WORKERS", "1")
    monkeypatch.delenv("MSE_REL_DASK", raising=False)
