from collections.abc import Callable

from django.http import HttpRequest, HttpResponse

from reliability.wording.language import use_language

Handler = Callable[[HttpRequest], HttpResponse]


def wording_language(get_response: Handler) -> Handler:
    """Gives the Django-free wording the language that Django chose for the request."""

    def middleware(request: HttpRequest) -> HttpResponse:
        with use_language(request.LANGUAGE_CODE):
            return get_response(request)

    return middleware


def private_pages(get_response: Handler) -> Handler:
    """No page is for caches or search engines: Back shows the saved draft, and a revoked link is gone at once."""

    def middleware(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        response.headers.setdefault("Cache-Control", "private, no-store")
        response["X-Robots-Tag"] = "noindex, nofollow"
        return response

    return middleware
