from django.contrib import admin
from django.urls import include, path
from django.views.decorators.http import require_safe
from django.views.generic import RedirectView

from planning.views.site import errors

urlpatterns = [
    path("", include("planning.views.urls")),
    # The admin uses the site's login page, which limits wrong passwords.
    path("admin/login/", require_safe(RedirectView.as_view(pattern_name="dashboard")), name="admin_login"),
    path("admin/", admin.site.urls),
]

handler400 = errors.bad_request
handler403 = errors.forbidden
handler404 = errors.not_found
handler500 = errors.server_error
