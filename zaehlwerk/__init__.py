"""Zählwerk: the back office of a German electricity and gas supplier."""

from zaehlwerk import import_hook

import_hook.install()
