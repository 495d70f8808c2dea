import json
from datetime import UTC, date, datetime
from decimal import Decimal

import pytest
from django.core.exceptions import ValidationError
from django.template import Context, Template
from django.utils import translation

from portal.base import colours, prose, snapshots, text
from portal.rules.messages import Message


@pytest.mark.parametrize(
    ("language", "amount", "day"),
    [("de", "1.234,56 €", "31.12.2026"), ("en", "1,234.56 €", "31 Dec 2026")],
)
def test_amounts_and_days_are_written_as_the_reader_expects(language, amount, day):
    with translation.override(language):
        assert text.euros(Decimal("1234.555")).replace(text.NBSP, " ") == amount
        assert text.day(date(2026, 12, 31)).replace(text.NBSP, " ") == day


def test_a_quantity_shows_only_the_decimals_it_has():
    assert [text.number(Decimal(value)) for value in ("12000.000", "0.50")] == ["12.000", "0,5"]


def test_braces_in_a_users_text_stay_text():
    assert (
        text.say(Message("Dear {name},", name="{name.__class__}")) == "Guten Tag {name.__class__},"
    )


def test_a_legal_text_is_escaped_apart_from_its_own_markup():
    html = prose.as_html("# <b>\none\ntwo\n\n- a & b\n- c")
    assert html == "<h2>&lt;b&gt;</h2>\n<p>one<br>two</p>\n<ul><li>a &amp; b</li><li>c</li></ul>"


def test_a_snapshot_gives_back_exact_amounts_days_and_instants():
    content = {"a": [Decimal("0.10"), date(2026, 2, 28), datetime(2026, 1, 1, 5, tzinfo=UTC)]}
    stored = json.dumps(snapshots.take(content), cls=snapshots.Encoder)
    assert json.loads(stored, cls=snapshots.Decoder) == content


def test_an_accent_colour_needs_the_contrast_that_wcag_asks_for():
    colours.validate_accent("#767676")  # 4.54 to 1
    with pytest.raises(ValidationError):
        colours.validate_accent("#777777")  # 4.48 to 1


def test_a_figure_stays_with_its_unit_and_a_section_with_its_sign():
    words = Message("{amount} €", amount="§ 22: 5 kWh zu 3 ct in 2 cts, 19 % von 1,50")
    shown = Template("{{ words|say }}").render(Context({"words": words}))
    assert shown.replace("\xa0", "_") == "§_22: 5_kWh zu 3_ct in 2 cts, 19_% von 1,50_€"
