"""Other projects' sample files and the banks' schemas, which this repository may not carry."""

from pathlib import Path

import pytest

FOLDER = Path(__file__).parents[2] / "shared" / "data"


def content(name):
    """Returns a sample. Without the folder the test is skipped; a sample missing from it is a failure."""
    if not FOLDER.is_dir():
        pytest.skip("the public sample files are not beside the repository")
    if not (FOLDER / name).is_file():
        pytest.fail(f"the public sample {name} is missing from {FOLDER}")
    return (FOLDER / name).read_bytes()
