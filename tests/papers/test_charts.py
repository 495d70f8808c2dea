from decimal import Decimal

import pytest
from django.template import Context, Template
from lxml import html


def chart(tag, values):
    rows = [
        {"label": f"<i>{index}</i>", "value": Decimal(value), "is_highlighted": index == 0}
        for index, value in enumerate(values)
    ]
    source = "{% load charts %}{% " + tag + ' rows title="Strom" unit="kWh" %}'
    return html.fromstring(Template(source).render(Context({"rows": rows})))


def test_bars_are_as_long_as_their_values():
    widths = chart("bar_chart", ["500", "2000", "0"]).xpath("//rect/@width")
    assert widths == ["25.00%", "100.00%", "0.00%"]


def test_columns_stand_on_a_scale_of_round_numbers():
    figure = chart("banded_chart", ["290", "100"])
    assert figure.xpath("//rect/@height") == ["145.00", "50.00"]
    assert figure.xpath("//text[@x='0']/text()") == ["0", "100", "200", "300\xa0kWh"]


def test_a_chart_has_its_table_and_no_style_attribute():
    figure = chart("bar_chart", ["1234.5"])
    assert figure.xpath("//tr/*/text()") == ["<i>0</i>", "1.234,5\xa0kWh"]
    assert figure.xpath("//rect/@class") == ["chart-bar chart-bar-highlight"]
    assert not figure.xpath("//@style")


@pytest.mark.parametrize("values", [[], ["0", "0"]])
def test_a_chart_of_nothing_is_still_drawn(values):
    assert len(chart("bar_chart", values).xpath("//rect")) == len(values)
