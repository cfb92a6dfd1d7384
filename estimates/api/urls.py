from django.urls import path

from estimates.api import token_pages
from estimates.api.description import views
from estimates.api.middleware import DOCS_PATH, PREFIX
from estimates.api.v1 import api

urlpatterns = [
    path("account/tokens/", token_pages.token_list, name="api-tokens"),
    path("account/tokens/<int:token_id>/revoke/", token_pages.revoke, name="revoke-token"),
    path(DOCS_PATH, views.docs, name="api-docs"),
    path(PREFIX, views.start, name="api-start"),
    path(PREFIX + "openapi.json", views.openapi, name="api-schema"),
    path(PREFIX, api.urls),
]
