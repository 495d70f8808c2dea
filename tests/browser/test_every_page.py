"""Each page is accessible, light, fits a phone, and is ready for a strict content policy."""

from datetime import date

from axe_playwright_python.sync_playwright import Axe

from portal.contracts.models import Order
from portal.demo import logins, people
from portal.journeys.ordering import verifying
from tests.browser.moves import choose, fill, follow, log_in, press
from tests.world import read, supply_since

WCAG = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa", "best-practice"]
COLOURS = ["color-contrast", "link-in-text-block"]
MOST_BYTES = 100_000
MEASURE = """() => {
  const loaded = [...performance.getEntriesByType("navigation"),
                  ...performance.getEntriesByType("resource")];
  return {
    bytes: loaded.filter(each => !each.name.includes("/fonts/"))
                 .reduce((sum, each) => sum + each.decodedBodySize, 0),
    foreign: loaded.map(each => each.name).filter(url => !url.startsWith(location.origin)),
    inline: document.querySelectorAll(
      "[style], style, script:not([src], [type='application/json'])").length,
    overflow: document.documentElement.scrollWidth - innerWidth,
  };
}"""


def audit(page, *urls):
    for url in urls or [None]:
        if url:
            page.goto(url)
        page.evaluate("document.querySelectorAll('details').forEach(each => each.open = true)")
        measured = page.evaluate(MEASURE)
        assert 0 < measured.pop("bytes") <= MOST_BYTES, page.url
        assert measured == {"foreign": [], "inline": 0, "overflow": 0}, page.url
        # In the dark only the colours differ.
        for scheme, only in (("light", WCAG), ("dark", COLOURS)):
            page.emulate_media(color_scheme=scheme)
            options = {"runOnly": only, "resultTypes": ["violations"]}
            result = Axe().run(page, options=options)
            assert result.violations_count == 0, f"{page.url}\n{result.generate_report()}"


def test_the_public_pages_pass(open_phone):
    page = open_phone()
    audit(page, "/", "/tarife/?postcode=1", "/nirgends/", "/bestellung/bestaetigen/x/")
    audit(page, "/tarife/?use=business&postcode=00100&kwh=9000&meter_kind=two_rate")
    audit(page, "/tarife/?use=heating&postcode=00100&kwh=900&meter_kind=smart&arrangement=joint")
    audit(page, "/impressum/", "/datenschutz/", "/barrierefreiheit/")
    audit(page, "/stromkennzeichnung/", "/beschwerden/")
    audit(page, "/konto/anmelden/", "/konto/registrieren/", "/konto/passwort/vergessen/")
    audit(page, "/konto/passwort/gesendet/", "/konto/passwort/neu/1-x/")


def test_the_order_passes_with_its_branches_open_and_its_errors_shown(open_phone):
    page = open_phone()

    def step(ticks, values, **more_ticks):
        choose(page, **ticks)
        press(page, "Weiter")
        audit(page)
        fill(page, **values)
        choose(page, **more_ticks)
        press(page, "Weiter")

    page.goto("/tarife/?use=device&postcode=00100&kwh=4000&meter_kind=modern&arrangement=joint")
    press(page, "Muster Flex wählen")
    names = {"first_name": "Lena", "last_name": "Probe"}
    partner = {f"partner1_{field}": name for field, name in names.items()}
    step({"partner1": True}, names | partner | {"street": "Weg 4", "email": "lena@example.org"})
    device = {"device1_kw": "11", "device1_commissioned_date": "2025-03-01"}
    step({}, device | {"meter_number": "1ABC445"}, device1_kind="wallbox")
    step({"occasion": "switch"}, {"old_supplier": "Altstrom"}, cancelling="us")
    step({"way": "debit"}, {"iban": "DE89370400440532013000"}, grants_mandate=True)
    audit(page)
    press(page, "zahlungspflichtig bestellen")
    audit(page)
    audit(
        page, f"/bestellung/bestaetigen/{verifying.token_for(Order.objects.get())}/", "/demo/mail/"
    )
    follow(page, "lena@example.org")
    audit(page)


def test_the_customers_pages_pass(open_phone, monkeypatch):
    monkeypatch.setattr("portal.base.jobs.soon", lambda *task: None)  # no page here needs a PDF
    supply = supply_since(date(2026, 6, 1), people.OTTO)
    read(supply, date(2026, 11, 1), HT=10_500, NT=11_200)
    page = open_phone()
    log_in(page, people.OTTO.email)
    audit(page, "/uebersicht/", "/postfach/", f"/vertrag/{supply.contract_id}/", "/zaehler/")
    audit(page, "/konto/", "/konto/email/", "/konto/passwort/", "/konto/erneut-anmelden/")
    fill(page, password=logins.PASSWORD)
    press(page, "Bestätigen")
    audit(page, "/konto/zwei-faktor/", "/konto/zwei-faktor/einschalten/", "/konto/abmelden/")
    audit(page, f"/zaehler/{supply.pk}/melden/")
    fill(page, HT="111000", NT="12700")
    press(page, "Zählerstand senden")
    audit(page)
