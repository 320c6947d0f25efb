"""Zählwerk as processes of its own, for what a test's transaction cannot show."""

import json
import os
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import urlsplit
from uuid import uuid4

import psycopg

WORKER = (
    sys.executable,
    "-m",
    "celery",
    "-A",
    "zaehlwerk.config",
    "worker",
    "--without-mingle",
    "--without-gossip",
)


def eventually(condition):
    deadline = time.monotonic() + 240
    while not condition():
        assert time.monotonic() < deadline, "it did not come to pass"
        time.sleep(0.1)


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


@contextmanager
def own_database(template="template1"):
    url, name = os.environ["DATABASE_URL"], f"zaehlwerk_{uuid4().hex}"
    with psycopg.connect(url, autocommit=True) as server:
        server.execute(f"CREATE DATABASE {name} TEMPLATE {template}")
        try:
            yield urlsplit(url)._replace(path=f"/{name}").geturl()
        finally:
            server.execute(f"DROP DATABASE {name} WITH (FORCE)")


class Installation:
    def __init__(self, folder, program=(sys.executable, "-m", "zaehlwerk"), **variables):
        inherited = {
            name: value
            for name, value in os.environ.items()
            if name not in ("DATABASE_URL", "DJANGO_SETTINGS_MODULE", "PYTHONPATH")
        }
        self.environment = {**inherited, "ZAEHLWERK_HOME": str(folder / "home"), **variables}
        self.folder, self.program, self.home = folder, list(program), Path(self.environment["ZAEHLWERK_HOME"])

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
    def running(self, *command, **variables):
        with (self.folder / "processes.log").open("a") as log:
            process = subprocess.Popen(
                command,
                cwd=self.folder,
                env=self.environment | variables,
                stdout=log,
                stderr=log,
                start_new_session=True,
            )
        try:
            yield process
        finally:
            process.terminate()
            process.wait(60)

    @contextmanager
    def with_redis(self):
        port = free_port()
        self.environment["REDIS_URL"] = f"redis://127.0.0.1:{port}/0"
        with self.running("redis-server", "--bind", "127.0.0.1", "--port", str(port), "--save", "") as server:
            wait_for_port(port, server)
            yield

    @contextmanager
    def serving_demo(self, *options):
        port = free_port()
        self.run("demo", "--no-serve", *options)
        with self.running(*self.program, "demo", "--port", str(port)) as server:
            wait_for_port(port, server)
            yield f"http://127.0.0.1:{port}"
