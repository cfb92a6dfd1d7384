"""Assembles version 1 of the API."""

from typing import Any

from django.http import HttpRequest
from ninja import NinjaAPI
from ninja.renderers import BaseRenderer

from estimates.api import errors
from estimates.api.calls import editions, estimates, evaluation, projects, share_links


class _Renderer(BaseRenderer):
    media_type = errors.JSON

    def render(self, request: HttpRequest, data: Any, *, response_status: int) -> bytes:
        return errors.encoded(data)


# The description and its page are this app's own: see description/.
api = NinjaAPI(title="relicast", version="1", urls_namespace="api", renderer=_Renderer(), openapi_url=None)
errors.handle_errors(api)
for part in (evaluation, editions, projects, estimates, share_links):
    api.add_router("", part.router)
