"""Django settings. Reading them touches no database and creates no file."""

import os
from pathlib import Path
from urllib.parse import unquote

from django.conf import global_settings

from translation import environment
from translation.data_folder import DataFolder

DATA = DataFolder.from_environment()
SECRET_KEY = environment.secret_key(DATA)

INSTALLED_APPS = [
    "translation",
    "editors",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.humanize",
    "django.contrib.messages",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "django_htmx",
    "allauth",
    "allauth.account",
    "allauth.mfa",
    "allauth.socialaccount",
    "allauth.socialaccount.providers.openid_connect",
]
MIDDLEWARE = [
    "editors.middleware.health_check",
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "editors.middleware.content_security_policy",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "editors.middleware.RoomRequired",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django_htmx.middleware.HtmxMiddleware",
    "editors.views.updates.NothingNew",
    "editors.middleware.LoginRequired",
    "django.contrib.messages.middleware.MessageMiddleware",
    "allauth.account.middleware.AccountMiddleware",
    "editors.middleware.SecondFactorRequired",
    "editors.middleware.audit_actor",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
]
METRICS_TOKEN = environment.metrics_token()
if METRICS_TOKEN:
    MIDDLEWARE.insert(0, "editors.metrics.measure_requests")
ROOT_URLCONF = "editors.urls"
TIME_ZONE = "UTC"
USE_I18N = False

# Database and jobs

DATABASE_URL = os.environ.get("DATABASE_URL", "")
_connection = environment.database_parameters(DATA)
DATABASES = {
    "default": {
        "ENGINE": "django.db.backends.postgresql",
        "NAME": _connection.pop("dbname", "manyways"),
        "USER": _connection.pop("user", ""),
        "PASSWORD": _connection.pop("password", ""),
        "HOST": _connection.pop("host", ""),
        "PORT": _connection.pop("port", "5432"),
        "OPTIONS": _connection,
        "CONN_MAX_AGE": 600,
        "CONN_HEALTH_CHECKS": True,
    }
}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
BROKER_URL = environment.broker_url()
PARSER_MEGABYTES = environment.positive_number("MANYWAYS_PARSER_MEGABYTES", 2048)
PARSER_SECONDS = environment.positive_number("MANYWAYS_PARSER_SECONDS", 300)
OPUS_API = os.environ.get("MANYWAYS_OPUS_API", "https://opus.nlpl.eu/opusapi/")
FREEDICT_API = os.environ.get(
    "MANYWAYS_FREEDICT_API", "https://freedict.org/freedict-database.json"
)
DICTD_FOLDER = Path(os.environ.get("MANYWAYS_DICTD_FOLDER", "/usr/share/dictd"))
NEURAL_HELP = True  # whether web processes ask neural models; `web --no-neural` clears it

# Files and pages

_files = environment.place("MANYWAYS_FILES") or DATA.files.resolve()
BUCKET = None if isinstance(_files, Path) else _files
BUCKET_BACKEND = "translation.services.system.bucket.BucketStorage"
# With a bucket, this folder holds the machine's copies of models.
MEDIA_ROOT = _files if isinstance(_files, Path) else DATA.root / "cache" / "models"
BACKUPS = environment.place("MANYWAYS_BACKUPS")
CACHE_BYTES = environment.cache_bytes()
if BUCKET:
    STORAGES = global_settings.STORAGES | {
        "default": {"BACKEND": BUCKET_BACKEND, "OPTIONS": {"bucket": BUCKET}}
    }
STATIC_URL = "/static/"
WHITENOISE_USE_FINDERS = True

# A wheel carries templates and static files inside `editors`; a checkout has them at its root.
_root = Path(__file__).resolve().parent.parent
_is_checkout = not (_root / "editors" / "templates").is_dir()
STATICFILES_DIRS = [_root / "static"] if _is_checkout else []
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [_root / "templates"] if _is_checkout else [],
        "APP_DIRS": True,
        "OPTIONS": {
            "builtins": [
                "django.contrib.humanize.templatetags.humanize",
                "django.templatetags.static",
                "editors.templatetags.wording",
            ],
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ],
        },
    }
]
DATA_UPLOAD_MAX_MEMORY_SIZE = 20 * 2**20  # a pasted document
DATA_UPLOAD_MAX_NUMBER_FILES = 500

# Accounts and addresses

AUTH_USER_MODEL = "translation.User"
AUTHENTICATION_BACKENDS = ["translation.logins.Backend"]
SESSION_ENGINE = "translation.logins"
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"}
    for name in ("MinimumLength", "CommonPassword")
]
LOGIN_URL = LOGOUT_REDIRECT_URL = "login"
LOGIN_REDIRECT_URL = "projects"

# django-allauth gives OpenID Connect and the second factor. Passwords stay with Django's own views.
ACCOUNT_ADAPTER = "editors.sign_on.Logins"
ACCOUNT_EMAIL_VERIFICATION = "none"
ACCOUNT_RATE_LIMITS = False  # its own are counted in each process apart; ours are in the database
ACCOUNT_REAUTHENTICATION_METHODS = ["mfa"]
MFA_ADAPTER = "editors.sign_on.SecondFactors"
MFA_FORMS = {
    "activate_totp": "editors.sign_on.FirstCodeForm",
    "authenticate": "editors.sign_on.CodeForm",
    "reauthenticate": "editors.sign_on.CodeAgainForm",
}
MFA_ALLOW_UNVERIFIED_EMAIL = True
MFA_TOTP_ISSUER, MFA_TOTP_TOLERANCE = "Manyways", 1
SOCIALACCOUNT_ADAPTER = "editors.sign_on.Provider"
SOCIALACCOUNT_LOGIN_ON_GET = True  # no form may lead to another site under our security policy
SOCIALACCOUNT_PROVIDERS = {"openid_connect": {"APPS": environment.openid_providers()}}
OIDC_INVITED_ONLY = bool(os.environ.get("MANYWAYS_OIDC_INVITED_ONLY"))

ALLOWED_HOSTS = ["localhost", "127.0.0.1", "[::1]", *os.environ.get("MANYWAYS_HOSTS", "").split()]
_public = environment.public_address()
if _public.hostname:
    ALLOWED_HOSTS.append(_public.hostname)
    CSRF_TRUSTED_ORIGINS = [f"{_public.scheme}://{_public.netloc}"]
if _public.scheme == "https":
    SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = SECURE_SSL_REDIRECT = True
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    # Browsers' preload lists ask for a year, so half a year cannot bind a domain for good.
    SECURE_HSTS_SECONDS = 180 * 24 * 3600
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True
PROXIES = environment.proxy_count(default=1 if _public.scheme == "https" else 0)

PUBLIC_URL = f"{_public.scheme}://{_public.netloc}" if _public.hostname else ""
PASSWORD_RESET_TIMEOUT = 24 * 3600

_smtp = environment.mail_server()
EMAIL_HOST = _smtp.hostname or ""
EMAIL_USE_SSL, EMAIL_USE_TLS = _smtp.scheme == "smtps", _smtp.scheme == "smtp+starttls"
EMAIL_PORT = _smtp.port or (465 if EMAIL_USE_SSL else 587 if EMAIL_USE_TLS else 25)
EMAIL_HOST_USER, EMAIL_HOST_PASSWORD = unquote(_smtp.username or ""), unquote(_smtp.password or "")
EMAIL_TIMEOUT = 10
DEFAULT_FROM_EMAIL = os.environ.get("MANYWAYS_MAIL_FROM") or f"manyways@{_public.hostname}"

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"timed": {"format": "%(asctime)s %(levelname)s %(name)s %(message)s"}},
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "timed"}},
    "root": {"handlers": ["stderr"], "level": "WARNING"},
}
