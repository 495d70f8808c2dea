from datetime import date

from ninja import Field, Schema

from portal.api.schemas.values import Amount, Line
from portal.supplier.models.figures import Use
from portal.tariffs.choices import Arrangement, MeterKind, PriceKind, Unit
from portal.tariffs.models import Tariff
from portal.web.forms import MOST_KWH


class TariffOut(Schema):
    slug: str
    name: str
    description: str = Field(alias="blurb")
    use: Use
    is_offered: bool
    for_private: bool
    for_business: bool
    asks_register_data: bool = Field(description="Whether a firm's order needs its `tax_id`.")
    max_kwh: int | None

    @staticmethod
    def resolve_name(tariff: Tariff) -> str:
        return str(tariff)


class QuoteQuery(Schema):
    postcode: Line = Field(examples=["00100"])
    kwh: int = Field(ge=1, le=MOST_KWH, description="A year, in all.", examples=[2500])
    kwh_nt: int = Field(0, ge=0, description="Of that, at a two-rate meter's low rate.")
    use: Use = Use.HOUSEHOLD
    meter_kind: MeterKind = MeterKind.SINGLE_RATE
    arrangement: Arrangement = Arrangement.JOINT
    is_business: bool = False


class PriceOut(Schema):
    name: str = Field(alias="component.name")
    kind: PriceKind = Field(alias="component.kind")
    unit: Unit = Field(alias="component.unit")
    meter_register: str = Field(alias="component.register", description="Empty for all.")
    band: str = Field(alias="component.band", description="Of Module 3. Empty for all.")
    is_included: bool = Field(alias="component.included", description="In another part.")
    from_kwh: int = Field(description="The yearly consumption from which this tier holds.")
    net: Amount
    gross: Amount


class QuoteOut(Schema):
    """The first year, worked out by the calculator that writes the bills. In euros."""

    tariff: TariffOut
    start_date: date = Field(alias="quote.bill.period.first")
    net: Amount = Field(alias="quote.bill.net")
    vat: Amount = Field(alias="quote.bill.vat")
    gross: Amount = Field(alias="quote.bill.gross")
    monthly: Amount = Field(alias="quote.monthly", description="A twelfth of `gross`.")
    instalment: Amount = Field(alias="quote.instalment")
    instalments_per_year: int = Field(alias="quote.instalments_per_year")
    is_dynamic: bool = Field(alias="sheet.is_dynamic", description="Quoted at the mean price.")
    is_provisional: bool = Field(
        alias="quote.is_carried_forward",
        description="Last year's levies or grid charges stand in for missing ones.",
    )
    prices: list[PriceOut] = Field(alias="prices.totals")
    price_parts: list[PriceOut] = Field(alias="prices.parts")


class QuotesOut(Schema):
    items: list[QuoteOut] = Field(description="The cheapest first.")
