from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent


@pytest.fixture(scope="session")
def shared():
    """The folder beside the checkout that holds the paper's source and the problem files."""
    folder = ROOT.parent / "shared"
    if not (folder / "paper" / "paper.tex").is_file():
        pytest.skip("../shared is not there")
    return folder


@pytest.fixture(scope="session", autouse=True)
def private_cache(tmp_path_factory):
    """Tests share one cache, and never touch the user's."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("PROOFS_CACHE", str(tmp_path_factory.mktemp("cache")))
        yield
