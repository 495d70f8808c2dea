"""The seller, the buyer and the supply point."""

from portal.formats.einvoice.elements import Node, group, value
from portal.formats.einvoice.invoice import Address, Party

LEITWEG_SCHEME = "0204"  # in the EAS code list


def party(name: str, who: Party, *, with_vat_id: bool) -> Node:
    scheme, inbox = (LEITWEG_SCHEME, who.leitweg_id) if who.leitweg_id else ("EM", who.email)
    return group(
        name,
        value("ID", who.number),
        value("Name", who.name),
        value("Description", who.legal_details),
        value("SpecifiedLegalOrganization/ID", who.register_number),
        group(
            "DefinedTradeContact",
            value("PersonName", who.contact),
            value("TelephoneUniversalCommunication/CompleteNumber", who.phone),
            value("EmailURIUniversalCommunication/URIID", who.email),
        ),
        _address(who.address),
        value("URIUniversalCommunication/URIID", inbox, schemeID=scheme),
        value("SpecifiedTaxRegistration/ID", who.vat_id if with_vat_id else "", schemeID="VA"),
        value("SpecifiedTaxRegistration/ID", who.tax_number, schemeID="FC"),
    )


def site(address: Address | None, identifier: str) -> Node:
    place = _address(address) if address else None
    return group("ShipToTradeParty", value("ID", identifier), place)


def _address(address: Address) -> Node:
    return group(
        "PostalTradeAddress",
        value("PostcodeCode", address.postcode),
        value("LineOne", address.street),
        value("CityName", address.city),
        value("CountryID", address.country),
    )
