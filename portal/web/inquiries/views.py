from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from portal.inquiries import deciding, opening, threads, visits, wording
from portal.inquiries.kinds import RULES, Kind
from portal.inquiries.models import Attachment
from portal.web import access
from portal.web.form_pages import attempt, form_page, posted
from portal.web.inquiries.forms import InquiryForm, PostForm
from portal.web.paging import page_of


@login_required
def inquiries(request: HttpRequest) -> HttpResponse:
    page = page_of(request, access.inquiries(request))
    return render(request, "inquiries/list.html", {"page": page})


@login_required
def new(request: HttpRequest) -> HttpResponse:
    user = access.user_of(request)
    if not user.customers.exists():
        return redirect("access_code")
    if request.GET.get("kind") not in Kind.values:
        return render(request, "inquiries/kinds.html", {"kinds": RULES.items()})
    kind = Kind(request.GET["kind"])
    form = InquiryForm(
        posted(request), request.FILES or None, kind=kind, user=user, today=timezone.localdate()
    )
    if not form.rows:
        messages.warning(request, _("You have no bill or meter that this could concern."))
        return redirect("inquiry_new")
    return form_page(
        request,
        form,
        lambda values: opening.submit(
            form.inquiry(), values["text"], files=values["uploads"], by=user, now=timezone.now()
        ),
        done=_("Thank you. We have your request."),
        back_url=reverse("inquiries"),
        title=kind.label,
        lead=RULES[kind].hint,
        button=_("Order the test, at my cost if the meter passes")
        if form.may_cost()
        else _("Send request"),
    )


@login_required
def thread(request: HttpRequest, pk: int) -> HttpResponse:
    inquiry, user = get_object_or_404(access.inquiries(request), pk=pk), access.user_of(request)
    return form_page(
        request,
        PostForm(posted(request), request.FILES or None),
        lambda values: threads.receive(
            inquiry, values["text"], files=values["uploads"], by=user, now=timezone.now()
        ),
        done=_("Thank you. We have your message."),
        back_url=request.path,
        template="inquiries/thread.html",
        inquiry=inquiry,
        facts=[*wording.facts(inquiry), (_("Received on"), inquiry.received_date)],
        posts=inquiry.posts.prefetch_related("attachments"),
        may_switch=visits.may_switch(inquiry, today=timezone.localdate()),
        may_take_back=deciding.may_take_back(inquiry),
    )


@require_POST
@login_required
def take_back(request: HttpRequest, pk: int) -> HttpResponse:
    inquiry = get_object_or_404(access.inquiries(request), pk=pk)
    attempt(
        request,
        lambda: deciding.take_back(inquiry, by=None),
        done=_("You have taken your request back."),
    )
    return redirect("inquiry", pk)


@require_POST
@login_required
def take_alternative(request: HttpRequest, pk: int) -> HttpResponse:
    inquiry = get_object_or_404(access.inquiries(request), pk=pk)
    attempt(
        request,
        lambda: visits.take_alternative(inquiry, by=access.user_of(request), now=timezone.now()),
        done=_("We will come on the other day."),
    )
    return redirect("inquiry", pk)


@login_required
def attachment(request: HttpRequest, pk: int) -> FileResponse:
    row = get_object_or_404(Attachment, post__inquiry__in=access.inquiries(request), pk=pk)
    return FileResponse(row.file.open(), as_attachment=True, filename=row.name)
