from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def shared():
    """Public sample files, which are kept beside the checkout and not in it."""
    folder = Path(__file__).resolve().parents[2] / "shared"
    if not folder.is_dir():
        pytest.skip("needs the public sample files in ../shared")
    return folder
