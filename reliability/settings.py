"""Holds django's settings. What an installation may change comes from the environment: see docs/installation.md."""

from urllib.parse import urlsplit

from reliability.paths import ASSETS, data_folder
from reliability.server import environment
from reliability.wording.language import LANGUAGES as LANGUAGE_NAMES

environment.refuse_misspelt_names()
DATA_FOLDER = environment.prepare(data_folder())

DEBUG = environment.choice("DEBUG", ("0", "1")) == "1"
SECRET_KEY = environment.secret_key(DATA_FOLDER)
DATABASES = {"default": environment.database(DATA_FOLDER)}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

PUBLIC_URL = environment.public_url()
ALLOWED_HOSTS = environment.allowed_hosts(PUBLIC_URL)
CSRF_TRUSTED_ORIGINS = [PUBLIC_URL] if PUBLIC_URL else []
PROXIES = environment.proxies(PUBLIC_URL)
if PUBLIC_URL.startswith("https://"):
    SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = LANGUAGE_COOKIE_SECURE = True
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SECURE_SSL_REDIRECT, SECURE_SSL_HOST = True, urlsplit(PUBLIC_URL).netloc
    SECURE_HSTS_SECONDS, SECURE_HSTS_INCLUDE_SUBDOMAINS = 365 * 24 * 3600, True
    # Joining browsers' HSTS preload list is for the domain's owner to decide.
    SILENCED_SYSTEM_CHECKS = ["security.W021"]

CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": ["'self'"],
        "script-src": ["'self'"],
        # plotly.js writes inline styles.
        "style-src": ["'self'", "'unsafe-inline'"],
        "img-src": ["'self'", "data:"],
        "object-src": ["'none'"],
        "base-uri": ["'none'"],
        "form-action": ["'self'"],
        "frame-ancestors": ["'none'"],
    }
}

SIGN_UP = environment.sign_up(PUBLIC_URL, PROXIES)
STORAGE_MEGABYTES = environment.storage_megabytes()
_mail = environment.mail(PUBLIC_URL)
SENDS_MAIL = bool(_mail)
globals().update(_mail)
PASSWORD_RESET_TIMEOUT = 24 * 3600

# Cookies ignore ports, so Django's usual names would clash with any other Django site on localhost.
SESSION_COOKIE_NAME = "relicast_session"
CSRF_COOKIE_NAME = "relicast_csrf"
LANGUAGE_COOKIE_NAME = "relicast_language"
LANGUAGE_COOKIE_AGE = 365 * 24 * 3600
SECURE_REFERRER_POLICY = "same-origin"

INSTALLED_APPS = [
    "reliability",
    "coefficients_admin",
    "estimates",
    "estimates.accounts",
    "estimates.pages.batches",
    "estimates.api",
    "django.contrib.admin",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.messages",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "django_htmx",
    # With this, the API's reference page takes its scripts from the package, and not from the internet.
    "ninja",
]
MIDDLEWARE = [
    "reliability.server.middleware.answer_probes",
    "reliability.server.uploads.discard_unread_body",
    "reliability.server.middleware.behind_proxies",
    "reliability.server.logs.log_requests",
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "csp.middleware.CSPMiddleware",
    "django.middleware.gzip.GZipMiddleware",
    "estimates.api.middleware.api_calls",
    "reliability.database.write_queue.queue_writers",
    "reliability.server.uploads.watched_uploads",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.locale.LocaleMiddleware",
    "reliability.server.middleware.wording_language",
    "reliability.server.middleware.private_pages",
    "django.middleware.common.CommonMiddleware",
    "reliability.server.middleware.isolate_users_text",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "django_htmx.middleware.HtmxMiddleware",
    "reliability.server.once.RepeatedForms",
    "estimates.time_limit.TimeLimitMiddleware",
    "estimates.pages.housekeeping.hourly",
]
# A whole track record can be ticked in one form.
DATA_UPLOAD_MAX_NUMBER_FIELDS = 5000
FILE_UPLOAD_HANDLERS = [
    "reliability.server.uploads.BoundedUploadHandler",
    "django.core.files.uploadhandler.TemporaryFileUploadHandler",
]
ROOT_URLCONF = "reliability.urls"
WSGI_APPLICATION = "reliability.wsgi.application"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [ASSETS / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ],
            "builtins": ["django.templatetags.i18n", "django.templatetags.static", "estimates.templatetags.relicast"],
        },
    }
]

AUTH_USER_MODEL = "accounts.User"
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"}
    for name in ("UserAttributeSimilarity", "MinimumLength", "CommonPassword", "NumericPassword")
]
LOGIN_URL = "sign-in"
LOGIN_REDIRECT_URL = "projects"
LOGOUT_REDIRECT_URL = "home"

LANGUAGE_CODE = "en"
LANGUAGES = list(LANGUAGE_NAMES.items())
LOCALE_PATHS = [ASSETS / "locale"]
TIME_ZONE = "UTC"

# Holds rendered reports, each worker its own. A larger one is built for every view, so the cache stays under 48 MB.
MAX_CACHED_REPORT_BYTES = 320_000
CACHES = {
    name: {
        "BACKEND": "django.core.cache.backends.locmem.LocMemCache",
        "LOCATION": name,
        "TIMEOUT": 3600,
        "OPTIONS": {"MAX_ENTRIES": most},
    }
    # A project's rows are small and many, and would push the reports out.
    for name, most in {"default": 150, "rows": 3000}.items()
}

STATIC_URL = "/static/"
STATIC_ROOT = DATA_FOLDER / "static"
STATICFILES_DIRS = [ASSETS / "static"]
STATICFILES_FINDERS = [
    "django.contrib.staticfiles.finders.FileSystemFinder",
    "django.contrib.staticfiles.finders.AppDirectoriesFinder",
    "reliability.server.static_files.PlotlyFinder",
]
STORAGES = {"staticfiles": {"BACKEND": "reliability.server.static_files.Storage"}}

LOG_REQUESTS = environment.choice("LOG", ("errors", "requests")) == "requests"
LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"without_tokens": {"()": "reliability.server.logs.WithoutTokens"}},
    "handlers": {"console": {"class": "logging.StreamHandler", "formatter": "without_tokens"}},
    "root": {"handlers": ["console"], "level": "ERROR"},
    # Django's default mails errors to administrators, and prints nothing once DEBUG is off.
    "loggers": {"django": {"handlers": [], "level": "ERROR"}, "relicast": {"level": "INFO"}},
}
