"""The product's settings, kept away from the developer's own data and made quick."""

import atexit
import os
import shutil
import tempfile

from scripts.harness.processes import Postgres

for name in [name for name in os.environ if name.startswith("CVPWEB_") and name != "CVPWEB_CHROMIUM"]:
    del os.environ[name]
os.environ["CVPWEB_DATA_DIR"] = tempfile.mkdtemp(prefix="cvpweb-tests-")
atexit.register(shutil.rmtree, os.environ["CVPWEB_DATA_DIR"], ignore_errors=True)

if os.environ.get("TESTS_ON_POSTGRES"):
    # The first process starts the server; those that it spawns inherit its address.
    if "TESTS_POSTGRES_URL" not in os.environ:
        _postgres = Postgres()
        atexit.register(_postgres.__exit__)
        os.environ["TESTS_POSTGRES_URL"] = _postgres.url()
    os.environ["CVPWEB_DATABASE_URL"] = os.environ["TESTS_POSTGRES_URL"]

from cvpweb.settings import *  # noqa: E402, F403

# For an engine of our own, pytest-django would otherwise put each worker's file under `test_` in the checkout.
if not os.environ.get("TESTS_ON_POSTGRES"):
    DATABASES["default"]["TEST"] = {"NAME": str(DATA_DIR / "test.sqlite3")}  # noqa: F405
STATIC_ROOT = None
WHITENOISE_USE_FINDERS = WHITENOISE_AUTOREFRESH = True
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
