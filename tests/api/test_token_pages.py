import re

import pytest
import yaml
from django.contrib.admin.models import LogEntry
from django.urls import reverse

from portal.api.models import HomeToken, SystemToken
from portal.demo import logins, people
from portal.privacy import personal_data
from portal.staff.frame.cells import page_of, url_of
from portal.staff.frame.roles import Role
from tests import world
from tests.api.caller import Caller, home_secret
from tests.staff import desk
from tests.web.visitor import Visitor


def freshly(user, url):
    return Visitor(user).open(url).confirm_password()


@pytest.mark.long
def test_a_customer_makes_a_key_for_evcc_sees_it_once_and_revokes_it(supplier):
    supply, email = world.supply_since(), people.ERIKA.email
    page = Visitor(supply.contract.customer.user)
    page.open(f"/vertrag/{supply.contract_id}/").follow("Smart Home")
    assert "Schlüssel erstellen" not in page.text
    page.confirm_password()
    assert "mindestens eines" in page.press("Schlüssel erstellen", name="Box", prices=None).text
    page.press("Schlüssel erstellen", name="<b>Box", prices="on")
    assert "no-store" in page.response["Cache-Control"] and "<b>Box" in page.text

    grid = yaml.safe_load(page.page.get_element_by_id("evcc").text)["tariffs"]["grid"]
    forecast, secret = grid["forecast"], grid["forecast"]["auth"]["token"]
    home = Caller(secret)
    assert len(home.get(forecast["uri"].partition("/api/v1/")[2])) == 3 * 96
    home.post("home/readings", {}, status=403)
    assert secret not in str(HomeToken.objects.values().get()) + world.last_mail(email).text
    assert "Schlüssel" in world.last_mail(email).subject
    assert personal_data.of_customer(supply.contract.customer)[HomeToken]

    page.follow("kopiert")
    assert secret not in page.text and "20.12.2026, 09:0" in page.text.replace("\xa0", " ")
    page.press("Zugang sperren")
    home.get("home/evcc", status=401)


@pytest.mark.long
def test_nobody_makes_or_revokes_a_key_for_someone_elses_supply(supplier):
    erika, otto = (world.supply_since(person=each) for each in (people.ERIKA, people.OTTO))
    home = Caller(home_secret(erika))
    page = freshly(otto.contract.customer.user, f"/smarthome/{erika.pk}/")
    assert page.response.status_code == 404
    for _ in range(10):
        home_secret(otto)
    page.open(f"/smarthome/{otto.pk}/")
    assert "schon 10 Schlüssel" in page.press("Schlüssel erstellen", name="Elf").text
    page.page.xpath("//button[@name='revoke']")[0].set("value", str(erika.home_tokens.get().pk))
    page.press("Zugang sperren")
    home.get("home/prices", days=1)

    service = desk.clerk(Role.SERVICE)
    desk.confirm(service, service.get(url_of(HomeToken, "revoke", erika.home_tokens.get().pk)))
    home.get("home/prices", status=401)


@pytest.mark.long
def test_only_a_superuser_makes_a_systems_token_and_it_is_shown_once(supplier):
    add = url_of(SystemToken, "add")
    boss = freshly(logins.create(logins.ADMIN, is_staff=True, is_superuser=True), add).client
    assert desk.clerk().get(add).url.startswith(reverse("account_reauthenticate"))
    assert desk.clerk(Role.SERVICE).get(add).status_code == 403
    shown = desk.submit(boss, add, {"name": "Shop", "scopes": ["tariffs:read"]})
    (secret,) = re.findall(r"sws_\w{48}", desk.words(shown))
    assert "no-store" in shown["Cache-Control"]
    shop, token = Caller(secret), SystemToken.objects.get()
    assert len(shop.get("tariffs")["items"]) == 5
    shop.get("orders", status=403)
    later = desk.words(boss.get(page_of(token)))
    assert "Tarife und Angebote lesen" in later
    assert secret not in f"{later} {vars(token)} {list(LogEntry.objects.values())}"
    assert boss.post(page_of(token), {"scopes": ["orders:read"]}).status_code == 403

    desk.confirm(boss, boss.get(url_of(token, "revoke", token.pk)))
    shop.get("tariffs", status=401)
