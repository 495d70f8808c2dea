"""The one page through which every action runs."""

import re
from collections.abc import Callable, Iterable, Sequence
from contextlib import nullcontext
from typing import Any

from django import forms
from django.contrib import admin, messages
from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction
from django.db.models import Model
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.crypto import salted_hmac
from django.utils.translation import gettext as _

from portal.base.text import say
from portal.journeys.privacy import locks
from portal.rules.messages import Refusal
from portal.staff.frame import actions, cells, record
from portal.staff.frame.actions import Act, Action, Data, Done
from portal.staff.frame.blocks import Block, Fragment, Notice

MOST_AT_ONCE = 200
REFUSALS = (Refusal, ValidationError)


def view(request: HttpRequest, *, action: type[Action], pk: int | None = None) -> HttpResponse:
    if not action.is_open_to(request):
        raise PermissionDenied
    steps = _steps(request, action, pk)
    first, is_post = steps[0], request.method == "POST"
    subject = _subject(first) if len(steps) == 1 else None
    back = cells.page_of(subject) if subject else cells.url_of(action.model, "changelist")
    try:
        if subject and not _applies(first):
            raise ValidationError(_not_now(first))
        form = _form(first, request.POST) if is_post else _opening_form(first)
    except REFUSALS as refusal:
        messages.warning(request, _cause(refusal))
        return redirect(back)
    preview: list[Block] = []
    seal = ""
    if form.is_valid():
        data = form.cleaned_data
        if is_post and (not action.asks_first or request.POST.get("seal") == _seal(data)):
            if url := _perform_all(request, steps, form):
                return redirect(url)
        else:
            preview, is_possible = _preview_all(steps, data)
            seal = _seal(data) if is_possible else ""
    context = {
        "title": action.title,
        "opts": action.model._meta,
        "original": subject,
        "action": first,
        "others": actions.offered(request, subject) if subject else [],
        "about": _guarded(first.about)[0] if len(steps) == 1 else [],
        "form": form,
        "preview": preview,
        "seal": seal,
        "may_confirm": seal or not action.asks_first,
        "was_changed": seal and request.POST.get("seal"),
        "back": back,
    }
    return render(request, "staff/action.html", admin.site.each_context(request) | context)


def _steps(request: HttpRequest, action: type[Action], pk: int | None) -> Sequence[Action]:
    if not issubclass(action, Act):
        return [action(request)]
    rows = action.model._default_manager.all()
    if not request.user.is_superuser:
        rows = locks.without_locked(rows)
    if pk is not None:
        return [action(request, get_object_or_404(rows, pk=pk))]
    ids = re.findall(r"\b[0-9]{1,18}\b", request.GET.get("ids", ""))
    rows = rows.filter(pk__in=ids[:MOST_AT_ONCE]).order_by("pk")
    if not rows:
        raise Http404
    return [action(request, row, is_alone=len(rows) == 1) for row in rows]


def _subject(step: Action) -> Model | None:
    return step.subject if isinstance(step, Act) else None


def _applies(step: Action) -> bool:
    return not isinstance(step, Act) or step.applies()


def _not_now(step: Action) -> str:
    return _("“%(action)s” is not possible here, or no longer.") % {"action": step.title}


def _form(step: Action, data: Any = None) -> forms.Form:
    form = forms.Form(data, step.request.FILES or None, label_suffix="")
    form.fields.update(step.fields())
    if form.is_valid():
        try:
            step.clean(form)
        except REFUSALS as refusal:
            form.add_error(None, _cause(refusal))
    return form


def _opening_form(step: Action) -> forms.Form:
    blank = _form(step)
    if not step.opens_with_preview:
        return blank
    filled = _form(step, {field.name: field.value() for field in blank})
    return filled if filled.is_valid() else blank


def _seal(data: Data) -> str:
    """Ties a confirmation to the values that were previewed."""
    return salted_hmac(__name__, repr(sorted(data.items())), algorithm="sha256").hexdigest()


def _cause(refusal: Refusal | ValidationError) -> str:
    return say(refusal.message) if isinstance(refusal, Refusal) else " ".join(refusal.messages)


def _guarded(draw: Callable[..., Iterable[Block]], *args: Data) -> tuple[list[Block], bool]:
    try:
        return list(draw(*args)), True
    except REFUSALS as refusal:
        return [Notice(_cause(refusal), "error")], False


def _preview_all(steps: Sequence[Action], data: Data) -> tuple[list[Block], bool]:
    blocks: list[Block] = []
    is_any_possible = False
    for step in steps:
        if len(steps) > 1:
            blocks.append(Fragment("staff/subject.html", {"subject": _subject(step)}))
        if not _applies(step):
            blocks.append(Notice(_not_now(step), "error"))
            continue
        own, is_possible = _guarded(step.preview, data)
        blocks += own
        is_any_possible |= is_possible
    return blocks, is_any_possible


def _perform_all(request: HttpRequest, steps: Sequence[Action], form: forms.Form) -> str:
    """Where to go next, or nothing if a single action was refused and its form says why."""
    url = cells.url_of(steps[0].model, "changelist")
    for step in steps:
        try:
            with transaction.atomic() if step.is_atomic else nullcontext():
                done = _perform(step, form.cleaned_data)
        except REFUSALS as refusal:
            if len(steps) == 1:
                form.add_error(None, _cause(refusal))
                return ""
            messages.error(request, f"{_subject(step)}: {_cause(refusal)}")
        else:
            messages.success(request, str(done.message))
            if len(steps) == 1 and (shown := done.result or _subject(step)):
                url = cells.page_of(shown) or url
    return url


def _perform(step: Action, data: Data) -> Done:
    if not _applies(step):
        raise ValidationError(_not_now(step))
    done = step.perform(data)
    subject = _subject(step) or done.result or step.model
    record.note(step.request, subject, f"{step.title}: {done.message}")
    return done
