from allauth.account.decorators import reauthentication_required
from django.contrib.auth.decorators import login_required
from django.forms import model_to_dict
from django.http import HttpRequest, HttpResponse
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from portal.customers.models import Customer
from portal.journeys.service import details, portal_codes
from portal.web import access
from portal.web.form_pages import form_page, posted
from portal.web.forms import PageForm
from portal.web.profile.forms import AddressForm, CodeForm, ContactForm


@login_required
def address(request: HttpRequest, pk: int) -> HttpResponse:
    customer = access.customer(request, pk)
    return form_page(
        request,
        AddressForm(posted(request), initial=model_to_dict(customer, Customer.ADDRESS)),
        lambda values: details.change(customer, values, today=timezone.localdate()),
        done=_("We have saved your details."),
        back_url=reverse("account"),
        title=_("Change your billing address"),
        lead=_(
            "This changes only where our letters go. If you are moving house, report the move on "
            "your contract's page instead."
        ),
        button=_("Save"),
    )


@login_required
def contact(request: HttpRequest, pk: int) -> HttpResponse:
    customer = access.customer(request, pk)
    return form_page(
        request,
        ContactForm(posted(request), customer=customer),
        lambda values: details.change_contact(customer, values, now=timezone.now()),
        done=_("We have saved your details."),
        back_url=reverse("account"),
        title=_("How we reach you"),
        button=_("Save"),
    )


@login_required
@reauthentication_required
def email(request: HttpRequest, pk: int) -> HttpResponse:
    customer = access.customer(request, pk)
    return form_page(
        request,
        PageForm(posted(request)),
        lambda _values: details.use_login_address(customer, today=timezone.localdate()),
        done=_("We have saved your details."),
        back_url=reverse("account"),
        title=_("Get emails at your login's address"),
        facts=[
            (_("Until now"), customer.email or "–"),
            (_("From now on"), access.user_of(request).email),
        ],
        button=_("Save"),
    )


@login_required
def access_code(request: HttpRequest) -> HttpResponse:
    user = access.user_of(request)
    return form_page(
        request,
        CodeForm(posted(request)),
        lambda values: portal_codes.redeem(user, values["code"], now=timezone.now()),
        done=_("Your contracts now belong to this login."),
        back_url=reverse("overview"),
        template="profile/code.html",
        title=_("Enter an access code"),
        lead=_("Add a contract with the code from our letter."),
        button=_("Add my contracts"),
    )
