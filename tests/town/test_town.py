"""Short lives of small towns. `make town` runs longer ones."""

import subprocess
import sys
from pathlib import Path

import pytest

pytestmark = pytest.mark.town


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_nothing_goes_wrong(seed):
    command = [
        sys.executable,
        "-m",
        "tests.town",
        "--seed",
        str(seed),
        "--households",
        "40",
        "--years",
        "0.5",
    ]

    result = subprocess.run(command, cwd=Path(__file__).parents[2], capture_output=True, text=True)

    assert result.returncode == 0, result.stdout + result.stderr
