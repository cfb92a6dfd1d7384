from django.apps import AppConfig
from django.contrib.auth.signals import user_logged_in


class EstimatesConfig(AppConfig):
    name = "estimates"

    def ready(self) -> None:
        # Django allows models to be imported only now. A kind that lacks a part fails here.
        from estimates.pages.visitors import claim_drafts

        user_logged_in.connect(claim_drafts)
