import os
import subprocess
import sys


def test_a_web_server_keeps_pythons_own_garbage_collection(tmp_path):
    script = (
        "import gc; before = gc.get_threshold(); import zaehlwerk.config.wsgi;"
        "assert gc.get_threshold() == before"
    )
    own = {"DJANGO_SETTINGS_MODULE": "zaehlwerk.config.settings", "ZAEHLWERK_HOME": str(tmp_path)}
    assert subprocess.run([sys.executable, "-c", script], env=os.environ | own).returncode == 0
