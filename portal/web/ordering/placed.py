"""After the order button: the thank-you page, and the link in the mail."""

from allauth.account.fields import SetPasswordField
from allauth.account.utils import perform_login
from allauth.core import ratelimit
from django.contrib import auth, messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext, gettext_lazy
from django.views.decorators.debug import sensitive_post_parameters

from portal.contracts.models import Order
from portal.customers.models import User
from portal.journeys.ordering import verifying
from portal.rules.messages import Message, Refusal
from portal.web.form_pages import attempt, posted
from portal.web.forms import PageForm

SESSION_KEY = "placed_order"


class PasswordForm(PageForm):
    password = SetPasswordField(label=gettext_lazy("Choose a password"))


def thanks(request: HttpRequest) -> HttpResponse:
    order = Order.objects.filter(pk=request.session.get(SESSION_KEY, 0)).first()
    if order is None:
        return redirect("home")
    if request.method != "POST":
        return render(request, "ordering/thanks.html", {"order": order})
    if not ratelimit.consume(request, action="order_link", key=order.customer.email):
        messages.warning(request, gettext("Please wait a few minutes, and then try again."))
        return redirect("order_thanks")
    attempt(
        request, lambda: verifying.remind(order), done=gettext("We have sent you the link again.")
    )
    return redirect("order_thanks")


@sensitive_post_parameters()
def verify(request: HttpRequest, token: str) -> HttpResponse:
    """Opening the link changes nothing: mail programs open links unasked."""
    try:
        order = verifying.order_for(token)
    except Refusal as refusal:
        return render(request, "ordering/bad_link.html", {"cause": refusal.message}, status=404)
    if order.status in (Order.Status.WITHDRAWN, Order.Status.EXPIRED):
        cause = Message("Order {number} no longer stands. Please order again.", number=order.number)
        return render(
            request, "ordering/bad_link.html", {"cause": cause, "is_void": True}, status=404
        )
    if order.status != Order.Status.UNVERIFIED:
        return _verified(request, order.customer.user)
    needs_password = verifying.needs_password(order)
    data = posted(request)
    form = PasswordForm(data) if needs_password else PageForm(data)
    if not form.is_valid():
        return render(request, "ordering/verify.html", {"order": order, "form": form})
    password = form.cleaned_data.get("password", "")
    try:
        user = verifying.verify(order, password=password, now=timezone.now())
    except Refusal:  # a second click got there first
        return redirect(request.path)
    return _verified(request, user, password=password)


def _verified(request: HttpRequest, user: User | None, *, password: str = "") -> HttpResponse:
    """The link alone opens no login: only the password that was just chosen does."""
    is_let_in = user is not None and bool(password) and user.check_password(password)
    if is_let_in and request.user.is_authenticated:
        auth.logout(request)
    messages.success(request, gettext("Thank you. Your email address is confirmed."))
    if is_let_in:
        return perform_login(request, user)
    if request.user.is_authenticated:
        return redirect("overview")
    messages.info(request, gettext("Please log in with your password to see your order."))
    return redirect("account_login")
