"""Settings, from the CVPWEB_* variables that docs/deployment.md lists."""

from datetime import timedelta
from importlib.resources import files
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import django_stubs_ext
from django.conf.locale import LANG_INFO
from django.utils.functional import lazy
from django.utils.translation import to_language
from platformdirs import user_data_path
from tzlocal import get_localzone_name

from cvpweb import data_folder, variables

django_stubs_ext.monkeypatch()

_PACKAGE = Path(__file__).resolve().parent
_ASSETS = _PACKAGE if (_PACKAGE / "templates").is_dir() else _PACKAGE.parent
_PLOTLY = find_spec("plotly")
assert _PLOTLY
assert _PLOTLY.origin
_FONTS = Path(str(files("fontpkg_noto_sans_arabic") / "files"))


def _local_time_zone() -> str:
    try:
        return get_localzone_name() or "UTC"
    except (LookupError, ValueError):
        return "UTC"


DATA_DIR = Path(variables.text("DATA_DIR") or user_data_path("cvpweb", appauthor=False)).expanduser().resolve()
BROKER_URL: str = variables.broker_url()
LISTEN_HOST: str = variables.text("HOST", "127.0.0.1").strip("[]")
PUBLIC_HOSTS: list[str] = variables.host_names()
BEHIND_HTTPS_PROXY: bool = variables.switch("HTTPS")
PROXY_COUNT: int = variables.count("PROXIES", 1 if BEHIND_HTTPS_PROXY else 0)
# 0 leaves the number to `start`.
WEB_PROCESSES: int = variables.count("PROCESSES", 0)
DAILY_BACKUPS: int = variables.count("DAILY_BACKUPS", 7)
RUN_TIME_LIMIT_SECONDS: float = variables.seconds("RUN_TIME_LIMIT", 300)
# A run whose worker has been silent for this long is handed to another.
RUN_LEASE_SECONDS: float = variables.seconds("RUN_LEASE", 30)

DEBUG = variables.switch("DEBUG")
SECRET_KEY = variables.text("SECRET_KEY") or lazy(data_folder.secret_key, str)(DATA_DIR)
ALLOWED_HOSTS = ["127.0.0.1", "localhost", "[::1]", *PUBLIC_HOSTS]
if LISTEN_HOST not in ("0.0.0.0", "::"):
    ALLOWED_HOSTS.append(f"[{LISTEN_HOST}]" if ":" in LISTEN_HOST else LISTEN_HOST)

_database: dict[str, Any] = variables.database() or {"NAME": DATA_DIR / "cvpweb.sqlite3"}
if "postgresql" in _database.get("ENGINE", ""):
    _database["OPTIONS"] = {"connect_timeout": 3, **_database.get("OPTIONS", {})}
else:
    _database["ENGINE"] = "cvpweb.sqlite"
    # WAL alone still gives "database is locked" when a transaction reads before it writes.
    _database["OPTIONS"] = {"transaction_mode": "IMMEDIATE", "timeout": 60, "init_command": "PRAGMA journal_mode=WAL"}
DATABASES = {"default": {**_database, "CONN_MAX_AGE": 60, "CONN_HEALTH_CHECKS": True}}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

INSTALLED_APPS = [
    "planning",
    "cvpweb.serving",
    "django.contrib.admin",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "cvpweb.staticfiles.OnlyWhatIsServed",
    "axes",
    "django_htmx",
]
MIDDLEWARE = [
    "cvpweb.proxies.find_visitor",
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "csp.middleware.CSPMiddleware",
    "planning.views.site.errors.refuse_nul_characters",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "planning.views.site.languages.in_readers_language",
    "planning.views.common.access.LoginRequired",
    "planning.views.home.route_limits.KeepToLimits",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "axes.middleware.AxesMiddleware",
]
ROOT_URLCONF = "cvpweb.urls"
WSGI_APPLICATION = "cvpweb.wsgi.application"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [_ASSETS / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.template.context_processors.i18n",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ],
            "builtins": [
                "django.templatetags.i18n",
                "django.templatetags.static",
                "planning.templatetags.figures",
                "planning.templatetags.forecast",
                "planning.templatetags.handouts",
                "planning.templatetags.limits",
                "planning.templatetags.merges",
                "planning.templatetags.review_list",
            ],
        },
    }
]

FORM_RENDERER = "planning.forms.common.rendering.QuickRenderer"

STATIC_URL = "/static/"
STATIC_ROOT = DATA_DIR / "static"
STATICFILES_DIRS = [_ASSETS / "static", ("plotly", Path(_PLOTLY.origin).parent / "package_data"), ("fonts", _FONTS)]
STORAGES = {
    "default": {"BACKEND": "django.core.files.storage.FileSystemStorage"},
    "staticfiles": {"BACKEND": "whitenoise.storage.CompressedStaticFilesStorage"},
}
# Without `start`, as under `runserver`, nothing has been collected.
WHITENOISE_USE_FINDERS = not STATIC_ROOT.exists()

# Pasted cells arrive as a form field, and the largest grids of bounds and rates have thousands of fields.
DATA_UPLOAD_MAX_MEMORY_SIZE = 21 * 1024 * 1024
DATA_UPLOAD_MAX_NUMBER_FIELDS = 25_000

AUTH_USER_MODEL = "planning.User"
AUTHENTICATION_BACKENDS = ["axes.backends.AxesStandaloneBackend", "django.contrib.auth.backends.ModelBackend"]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"}
    for name in ("UserAttributeSimilarity", "MinimumLength", "CommonPassword", "NumericPassword")
]
LOGIN_URL = LOGOUT_REDIRECT_URL = "login"
LOGIN_REDIRECT_URL = "dashboard"
AXES_FAILURE_LIMIT = 5
AXES_COOLOFF_TIME = timedelta(minutes=15)
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_RESET_ON_SUCCESS = True
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = False
AXES_LOCKOUT_TEMPLATE = "site/errors/locked_out.html"
AXES_ENABLE_ADMIN = False
AXES_DISABLE_ACCESS_LOG = True
OIDC_ISSUER, OIDC_CLIENT_ID, OIDC_CLIENT_SECRET, OIDC_NAME = variables.sign_on()

_mail = variables.mail()
globals().update(_mail.as_settings())
DEFAULT_FROM_EMAIL, SITE_URL = _mail.sender, _mail.site_url
PASSWORD_RESET_TIMEOUT = 60 * 60

# Cookies are shared by all ports of a host, so the default names would clash with other local Django sites.
SESSION_COOKIE_NAME = "cvpweb_session"
CSRF_FAILURE_VIEW = "planning.views.site.errors.form_expired"
CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": ["'self'"],
        "script-src": ["'self'"],
        # Plotly writes inline styles, and saves a chart as a picture through data: and blob: addresses.
        "style-src": ["'self'", "'unsafe-inline'"],
        "img-src": ["'self'", "data:", "blob:"],
        "object-src": ["'none'"],
        "base-uri": ["'none'"],
        "form-action": ["'self'"],
        "frame-ancestors": ["'none'"],
    }
}
if BEHIND_HTTPS_PROXY:
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = True
    SECURE_REDIRECT_EXEMPT = [r"^healthz/?$"]
    SECURE_HSTS_SECONDS = 365 * 24 * 60 * 60
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True

CATALOGUES = {
    to_language(path.parts[-3]): path
    for path in sorted(_PACKAGE.parent.glob("planning/locale/*/LC_MESSAGES/django.mo"))
}
# For a browser that asks for no language of ours.
DEFAULT_LANGUAGE = to_language(variables.language())
# Commands and workers speak this one: English, with the dates and separators that the setting asks for.
LANGUAGE_CODE = "en-gb" if {DEFAULT_LANGUAGE, DEFAULT_LANGUAGE.partition("-")[0]} & {*CATALOGUES} else DEFAULT_LANGUAGE
LANGUAGES = [
    (LANGUAGE_CODE, "English"),
    *((code, LANG_INFO[code].get("name_local", code) if code in LANG_INFO else code) for code in CATALOGUES),
]
LANGUAGE_COOKIE_NAME = "cvpweb_language"
FORMAT_MODULE_PATH = "cvpweb.formats"
TIME_ZONE = variables.time_zone(_local_time_zone())

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"timed": {"format": "{asctime} {levelname} {name}: {message}", "style": "{"}},
    "handlers": {"console": {"class": "logging.StreamHandler", "formatter": "timed"}},
    "root": {"handlers": ["console"], "level": "WARNING"},
    "loggers": {"django.request": {"level": "ERROR"}, "waitress.queue": {"level": "ERROR"}},
}
