import pytest
from hypothesis import settings

from psipm_core.linear.direct import cholmod

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session", autouse=True)
def data_folder(tmp_path_factory):
    """Keep saved work out of the user's real data folder, here and in any process started."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("PSIPM_DATA", str(tmp_path_factory.mktemp("data")))
        yield


@pytest.fixture(params=["CHOLMOD", "SuperLU"])
def cholesky(request, monkeypatch):
    """Run a test with each Cholesky back end, here and in any process that it starts."""
    if request.param == "CHOLMOD" and not cholmod.usable():
        pytest.skip("scikit-sparse is not installed")
    monkeypatch.setenv("PSIPM_CHOLESKY", request.param)
    return request.param
