"""The product's settings, with a home that is thrown away. DATABASE_URL chooses PostgreSQL."""

import atexit
import os
import shutil
import tempfile

os.environ["ZAEHLWERK_HOME"] = tempfile.mkdtemp(prefix="zaehlwerk-tests-")
atexit.register(shutil.rmtree, os.environ["ZAEHLWERK_HOME"], ignore_errors=True)
# Tests that want workers or a mail server start an installation of their own.
for name in ("REDIS_URL", "EMAIL_URL"):
    os.environ.pop(name, None)

from zaehlwerk.config.settings import *  # noqa: E402, F403
from zaehlwerk.core.memory import collect_garbage_less_often  # noqa: E402

collect_garbage_less_often()

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
PDF_PROCESSES = 1
