"""Runs a data migration on rows that a test has put into their released shape."""

from importlib import import_module
from types import SimpleNamespace

from django.apps import apps
from django.db import connection, migrations


def migrate_data(app, name):
    operations = import_module(f"zaehlwerk.{app}.migrations.{name}").Migration.operations
    [step] = [each for each in operations if isinstance(each, migrations.RunPython)]
    step.code(apps, SimpleNamespace(connection=connection))
