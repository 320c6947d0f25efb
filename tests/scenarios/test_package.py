import subprocess
import sys
from pathlib import Path
from urllib.request import urlopen

import pytest

from tests.installation import Installation

ROOT = Path(__file__).parents[2]


@pytest.mark.package
def test_the_committed_package_runs_its_demo_in_another_folder_and_year(tmp_path):
    scripts = tmp_path / "venv" / "bin"
    subprocess.run([sys.executable, "-m", "venv", scripts.parent], check=True)
    subprocess.run(
        [scripts / "pip", "install", "-q", "-c", ROOT / "requirements.txt", f"git+file://{ROOT}"], check=True
    )
    site = Installation(tmp_path, [str(scripts / "zaehlwerk")])

    with site.serving_demo("--date", "2028-02-29", "--contracts", "4") as address:
        assert "Stadtwerke Auental" in urlopen(address).read().decode()
        assert "Willkommen bei" in urlopen(f"{address}/admin/").read().decode()
        assert b".zw-card" in urlopen(f"{address}/static/backoffice.css").read()
        assert urlopen(f"{address}/healthz").read() == b"ok\n"

    letters = [letter for account in site.accounts().values() for letter in account["letters"]]
    bill = next(letter for letter in letters if letter["kind"] == "invoice")
    assert Path(bill["file"]).read_bytes().startswith(b"%PDF")
    site.run("audit")
