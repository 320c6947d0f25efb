"""Zählwerk as processes of its own, for what a test's transaction cannot show."""

import json
import os
import socket
import subprocess
import sys
import time
from contextlib import contextmanager


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def wait_for_port(port, process):
    for _ in range(3000):
        assert process.poll() is None, "the process has ended"
        try:
            return socket.create_connection(("127.0.0.1", port), timeout=1).close()
        except OSError:
            time.sleep(0.1)
    raise AssertionError(f"nothing listens on port {port}")


class Installation:
    def __init__(self, folder, program=(sys.executable, "-m", "zaehlwerk"), **variables):
        inherited = {
            name: value
            for name, value in os.environ.items()
            if name not in ("DATABASE_URL", "DJANGO_SETTINGS_MODULE", "PYTHONPATH")
        }
        self.folder, self.program, self.home = folder, list(program), folder / "home"
        self.environment = {**inherited, "ZAEHLWERK_HOME": str(self.home), **variables}

    def attempt(self, *arguments):
        command = [*self.program, *map(str, arguments)]
        return subprocess.run(
            command, cwd=self.folder, env=self.environment, capture_output=True, text=True, timeout=600
        )

    def run(self, *arguments):
        result = self.attempt(*arguments)
        assert (result.returncode, result.stderr) == (0, "")
        return result.stdout

    def accounts(self):
        return {each["contract"]: each for each in map(json.loads, self.run("accounts").splitlines())}

    @contextmanager
    def running(self, *command):
        with (self.folder / "processes.log").open("a") as log:
            process = subprocess.Popen(command, cwd=self.folder, env=self.environment, stdout=log, stderr=log)
        try:
            yield process
        finally:
            process.terminate()
            process.wait(60)

    @contextmanager
    def serving_demo(self, *options):
        port = free_port()
        self.run("demo", "--no-serve", *options)
        with self.running(*self.program, "demo", "--port", str(port)) as server:
            wait_for_port(port, server)
            yield f"http://127.0.0.1:{port}"
