from django.urls import path

from estimates.planning import views

urlpatterns = [path("estimates/<uuid:estimate_id>/ways/", views.ways, name="ways")]
