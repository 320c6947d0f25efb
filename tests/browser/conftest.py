"""Chromium at a server that runs in the test's own transaction, with the test's clock and outbox."""

import os
import shutil
from contextlib import contextmanager
from socketserver import ThreadingMixIn
from threading import Lock, Thread
from wsgiref.simple_server import WSGIRequestHandler, WSGIServer, make_server

import pytest
from django.core.handlers.wsgi import WSGIHandler
from django.core.signals import request_finished, request_started
from django.db import close_old_connections, connections
from playwright.sync_api import sync_playwright

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
PHONE = {"viewport": {"width": 360, "height": 740}, "locale": "de-DE"}


class Server(ThreadingMixIn, WSGIServer):
    daemon_threads = True


class Silent(WSGIRequestHandler):
    def log_message(self, *args):
        pass


@contextmanager
def serving(connection):
    django, one_at_a_time = WSGIHandler(), Lock()

    def application(environ, start_response):
        with one_at_a_time:
            connections["default"] = connection
            return django(environ, start_response)

    connection.inc_thread_sharing()
    for signal in (request_started, request_finished):
        signal.disconnect(close_old_connections)
    with make_server("127.0.0.1", 0, application, Server, Silent) as server:
        Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}"
        finally:
            server.shutdown()
            for signal in (request_started, request_finished):
                signal.connect(close_old_connections)
            connection.dec_thread_sharing()


@pytest.fixture
def new_page(db, monkeypatch):
    """Opens a page with cookies of its own. It takes the options of Playwright's `new_context`."""
    if not CHROMIUM and not os.environ.get("CI"):
        pytest.skip("Chromium is not installed")
    # Playwright's event loop makes Django take the test for async code, with a connection of its own.
    monkeypatch.setenv("DJANGO_ALLOW_ASYNC_UNSAFE", "1")
    connection = connections["default"]
    with serving(connection) as address, sync_playwright() as playwright:
        connections["default"] = connection
        browser = playwright.chromium.launch(executable_path=CHROMIUM)
        yield lambda **options: browser.new_page(**{"base_url": address, "locale": "de-DE", **options})


@pytest.fixture
def new_phone(new_page):
    return lambda **options: new_page(**PHONE | options)
