"""Shows finished pages in one tab, so that axe-core is loaded only once, and finds their faults."""

import mimetypes
from pathlib import Path
from urllib.parse import urlsplit

from axe_playwright_python.base import AXE_SCRIPT
from django.conf import settings
from django.contrib.staticfiles import finders
from django.test import Client
from django.urls import reverse

ORIGIN = "http://testserver"
MOST_BYTES = 100_000
ALL_RULES = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa", "best-practice"]
COLOUR_RULES = ["color-contrast", "link-in-text-block"]
SWAP = """html => {
  const next = new DOMParser().parseFromString(html, "text/html");
  document.documentElement.lang = next.documentElement.lang;
  document.title = next.title;
  document.body = next.body;
}"""
UNFOLD = """async () => {
  document.querySelectorAll("details").forEach(each => each.open = true);
  await document.fonts.ready;
  return document.documentElement.scrollWidth - innerWidth;
}"""
# Header and footer are the same on most pages, so each kind is examined once.
AXE = """async rules => {
  const seen = (window.examined ??= {})[rules] ??= new Set();
  const exclude = [...document.querySelectorAll(".masthead, .footer")].filter(part => {
    const kind = part.innerText + part.querySelector("[aria-current]")?.innerText;
    return seen.has(kind) || !seen.add(kind);
  });
  const found = await axe.run({exclude}, {runOnly: rules, resultTypes: ["violations"]});
  return found.violations.map(each => `${each.id}: ${each.nodes.map(node => node.html)}`);
}"""


# Notes each control that the focus reaches with a ring around it. Returns how many there are.
WATCH_FOCUS = """() => {
  const all = document.querySelectorAll("a[href], button, input, select, textarea, summary");
  const name = each => each.type == "radio" ? each.name : each;  // arrows move within a group
  const shown = [...all].filter(each => each.checkVisibility() && !each.disabled);
  window.unreached = new Map(shown.map(each => [name(each), each.outerHTML]));
  document.onkeyup = () => {
    const at = document.activeElement;
    const hasRing = each => each && getComputedStyle(each).outlineStyle != "none";
    if (hasRing(at) || hasRing(at.closest("label"))) unreached.delete(name(at));
  };
  document.body.tabIndex = -1;
  document.body.focus();
  return unreached.size;
}"""
STOPS_IN_A_DATE = 4


class Auditor:
    def __init__(self, tab):
        self.tab, self.head, self.asked_for = tab, None, set()
        self.phone = tab.viewport_size
        self.made = {reverse("accent"): Client().get(reverse("accent")).content, "/": b""}
        tab.route("**/*", self._serve)
        tab.goto(ORIGIN)
        tab.evaluate(AXE_SCRIPT)

    def faults(self, html, *, on=None):
        """Any page must fit the phone. axe-core can look at it `on` a larger screen."""
        self.tab.set_viewport_size(self.phone)
        self._show(html)
        if overflow := self.tab.evaluate(UNFOLD):
            yield f"is {overflow} px wider than the phone"
        self.tab.set_viewport_size(on or self.phone)
        # In the dark only the colours differ, and those are the same on any screen.
        for scheme, rules in [*([] if on else [("dark", COLOUR_RULES)]), ("light", ALL_RULES)]:
            self.tab.emulate_media(color_scheme=scheme)
            yield from (f"{scheme}: {fault}" for fault in self.tab.evaluate(AXE, rules))
        yield from (f"cannot load {url}" for url in self.asked_for if self._own(url) is None)
        files = (self._own(url) or b"" for url in self.asked_for if "/fonts/" not in url)
        if (weight := len(html.encode()) + sum(map(len, files))) > MOST_BYTES:
            yield f"weighs {weight} bytes"

    def beyond_the_keyboard(self, html):
        """The controls that Tab does not reach, or reaches without showing it."""
        self._show(html)
        self.tab.evaluate(UNFOLD)
        stops = self.tab.evaluate(WATCH_FOCUS) + STOPS_IN_A_DATE * html.count('type="date"')
        for _ in range(stops + html.count('tabindex="0"')):
            self.tab.keyboard.press("Tab")
        return self.tab.evaluate("[...unreached.values()]")

    def _show(self, html):
        """Styles and fonts stay loaded while the pages ask for the same ones."""
        head = html.partition("</title>")[2].partition("</head>")[0]
        if head == self.head:
            self.tab.evaluate(SWAP, html)
        else:
            self.head, self.asked_for = head, set()
            self.tab.set_content(html)

    def _serve(self, route):
        url = route.request.url
        self.asked_for.add(url)
        kind = mimetypes.guess_type(url)[0] or "text/html"
        route.fulfill(body=self._own(url) or b"", content_type=kind)

    def _own(self, url):
        """None for what is missing, or a third party's."""
        path = urlsplit(url).path
        if not url.startswith(f"{ORIGIN}/"):
            return None
        if not path.startswith(settings.STATIC_URL):
            return self.made.get(path)
        file = finders.find(path.removeprefix(settings.STATIC_URL))
        return Path(file).read_bytes() if file else None
