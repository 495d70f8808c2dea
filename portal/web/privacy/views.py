from allauth.account.decorators import reauthentication_required
from django.contrib import messages
from django.contrib.auth import logout
from django.contrib.auth.decorators import login_required
from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from portal.privacy import archive, erasure
from portal.web import access
from portal.web.form_pages import posted
from portal.web.privacy.forms import ErasureForm


@login_required
def your_data(request: HttpRequest) -> HttpResponse:
    waiting = access.erasures(request).first()
    return render(request, "privacy/your_data.html", {"waiting": waiting})


@login_required
@reauthentication_required
def download(request: HttpRequest) -> HttpResponse | FileResponse:
    """A page of its own, so that a fresh login does not end in a download behind its form."""
    if request.method != "POST":
        return render(request, "privacy/download.html")
    user, today = access.user_of(request), timezone.localdate()
    file = archive.build(list(user.customers.all()), login=user, today=today)
    return FileResponse(file, as_attachment=True, filename=f"meine-daten-{today}.zip")


@login_required
@reauthentication_required
def erase(request: HttpRequest) -> HttpResponse:
    user, form = access.user_of(request), ErasureForm(posted(request))
    if not form.is_valid():
        rows = [(each, erasure.obstacles(each)) for each in user.customers.order_by("pk")]
        return render(request, "privacy/erase.html", {"form": form, "customers": rows})
    is_gone = erasure.request_for_login(user, today=timezone.localdate())
    if not is_gone:
        messages.success(request, _("We have noted your request."))
        return redirect("your_data")
    logout(request)
    messages.success(request, _("We have erased your login and all that we need not keep."))
    return redirect("home")


@require_POST
@login_required
def keep(request: HttpRequest) -> HttpResponse:
    for customer in access.user_of(request).customers.all():
        erasure.take_back(customer)
    messages.success(request, _("You have taken your request back."))
    return redirect("your_data")
