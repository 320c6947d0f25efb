"""Other projects' sample files and the banks' schemas, which this repository may not carry."""

from pathlib import Path

import pytest

FOLDER = Path(__file__).parents[2] / "shared" / "data"


def content(name):
    if not FOLDER.is_dir():
        pytest.skip("the public sample files are not beside the repository")
    return (FOLDER / name).read_bytes()
