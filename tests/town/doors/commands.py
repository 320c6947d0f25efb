"""The commands, run in this process."""

import csv
import json
from io import StringIO

from django.core.management import CommandError, call_command

from tests.town.doors.errors import RefusedError


class Commands:
    def __init__(self, folder):
        self._file = folder / "upload"

    def run(self, *arguments):
        output = StringIO()
        try:
            call_command(*map(str, arguments), stdout=output, stderr=StringIO())
        except CommandError as error:
            raise RefusedError(f"{error} {output.getvalue()}".strip()) from error
        return output.getvalue()

    def load(self, kind, content):
        self._file.write_bytes(content)
        return self.run("load", kind, self._file)

    def load_table(self, kind, rows):
        return self.run("load", kind, self.table_file(rows))

    def table_file(self, rows):
        text = StringIO()
        columns = dict.fromkeys(column for row in rows for column in row)
        writer = csv.DictWriter(text, columns, delimiter=";")
        writer.writeheader()
        writer.writerows(rows)
        self._file.write_bytes(text.getvalue().encode())
        return self._file

    def accounts(self, *numbers):
        lines = self.run("accounts", *numbers).splitlines()
        return {account["contract"]: account for account in map(json.loads, lines)}

    def account(self, number):
        return self.accounts(number)[number]
