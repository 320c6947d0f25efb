"""The REST API."""

from itertools import count

from django.test import Client

from tests.town.doors.errors import RefusedError

SCOPES = ("contracts:read", "accounts:read", "bills:read", "documents:read", "readings:write")


class Api:
    def __init__(self, commands):
        secret = commands.run("token", "issue", "Stadt", *SCOPES, "--per-minute", 60_000).strip()
        self._client = Client(SERVER_NAME="localhost", headers={"Authorization": f"Bearer {secret}"})
        self._keys = count(1)

    def get(self, address, **query):
        return self._answer(self._client.get(f"/api/v1/{address}", query))

    def all(self, address, **query):
        while True:
            page = self.get(address, limit=200, **query)
            yield from page["items"]
            if not page["next_cursor"]:
                return
            query["cursor"] = page["next_cursor"]

    def post(self, address, **body):
        headers = {"Idempotency-Key": str(next(self._keys))}
        return self._answer(
            self._client.post(f"/api/v1/{address}", body, "application/json", headers=headers)
        )

    @staticmethod
    def _answer(response):
        if response.status_code >= 400:
            raise RefusedError(response.json()["message"])
        return response.json()
