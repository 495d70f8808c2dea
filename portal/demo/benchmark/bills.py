"""What one bill costs: against a plain render, and as the database grows."""

import gc
import statistics
from datetime import date
from functools import partial

from django.db import connection, transaction
from weasyprint import CSS, HTML
from weasyprint.text.fonts import FontConfiguration

from portal.billing import run
from portal.billing.issuing import BillingContext
from portal.billing.models import RunEntry
from portal.demo.benchmark import seed
from portal.demo.benchmark.bench import LARGE, SMALL, Bench
from portal.demo.benchmark.timing import Figures, milliseconds, side_by_side
from portal.documents import archive, pdf, renderer
from portal.documents.models import Document

WARM_UP, PAIRS, GROWTH_ROUNDS = 5, 30, 90


def against_plain_render(bench: Bench) -> Figures:
    bench.use(SMALL)
    biller, pairs = Biller(WARM_UP + PAIRS, bench.today), []
    for _ in range(WARM_UP + PAIRS):
        ours = milliseconds(lambda: archive.store(biller.bill()))
        html = pdf.html_of(biller.last.template, biller.last.content, language=biller.last.language)
        plain = milliseconds(partial(plain_render, html, zugferd=archive.zugferd_of(biller.last)))
        gc.collect()  # or the next bill would clear up after the plain render
        pairs.append((ours, plain))
    del pairs[:WARM_UP]
    return {
        "bill_vs_plain_render": statistics.median(ours / plain for ours, plain in pairs),
        "bill_ms": statistics.median(ours for ours, _plain in pairs),
        "plain_render_ms": statistics.median(plain for _ours, plain in pairs),
    }


def growth(bench: Bench) -> Figures:
    billers = {}
    for size in (SMALL, LARGE):
        bench.use(size)
        billers[size] = Biller(WARM_UP + GROWTH_ROUNDS, bench.today)

    def one(size: int) -> float:
        bench.use(size)
        return milliseconds(billers[size].bill)

    jobs = {size: partial(one, size) for size in billers}
    ms = side_by_side(jobs, rounds=GROWTH_ROUNDS, warm_up=WARM_UP)
    return {"growth_10x": ms[LARGE] / ms[SMALL], "bill_without_pdf_ms": ms}


def plain_render(html: str, *, zugferd: str | None) -> bytes:
    """As WeasyPrint's manual has it, with our stylesheet and options and nothing kept."""
    assets, fonts = renderer.OwnAssets(), FontConfiguration()
    stylesheet = CSS(
        string=renderer.STYLESHEET.read_text(encoding="utf-8"),
        font_config=fonts,
        url_fetcher=assets,
    )
    return bytes(
        HTML(string=html, url_fetcher=assets).write_pdf(
            stylesheets=[stylesheet], font_config=fonts, **renderer.options(zugferd)
        )
    )


class Biller:
    """Bills one due contract at a time, up to the queued mail and without the PDF."""

    last: Document

    def __init__(self, count: int, today: date) -> None:
        self._entries, self._today = enumerate(seed.next_entries(count, today)), today

    def bill(self) -> Document:
        index, entry_id = next(self._entries)
        if index % run.PORTION == 0:
            self._context = BillingContext.on(self._today)
        with transaction.atomic():
            run.work_on(entry_id, self._context)
            connection.run_on_commit.clear()  # the tasks that would render and send
        bill = RunEntry.objects.filter(pk=entry_id).values("bill")
        self.last = Document.objects.get(invoice__bill__in=bill)
        return self.last
