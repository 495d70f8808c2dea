"""Writes an invoice as a UN/CEFACT Cross Industry Invoice. BR-… are the rules of EN 16931."""

from base64 import b64encode
from decimal import Decimal
from fractions import Fraction

from lxml import etree

from portal.formats.einvoice import elements, parties
from portal.formats.einvoice.elements import Node, amount, day, group, value
from portal.formats.einvoice.invoice import (
    Debit,
    Invoice,
    InvoiceLine,
    Profile,
    Reference,
    Transfer,
    VatTotal,
)
from portal.rules import money
from portal.rules.periods import Period

EN_16931 = "urn:cen.eu:en16931:2017"
GUIDELINES = {
    Profile.ZUGFERD: EN_16931,
    Profile.XRECHNUNG: f"{EN_16931}#compliant#urn:xeinkauf.de:kosit:xrechnung_3.0",
}
PROCESS = "urn:fdc:peppol.eu:2017:poacc:billing:01:1.0"
COMMERCIAL_INVOICE, CORRECTED_INVOICE, SUPPORTING_DOCUMENT = "380", "384", "916"  # UNTDID 1001
UNDEFINED, SEPA_TRANSFER, SEPA_DEBIT = "1", "58", "59"  # UNTDID 4461
STANDARD_RATE, EXEMPT, OUT_OF_SCOPE = "S", "E", "O"  # UNTDID 5305
NOT_TAXABLE = "Nicht umsatzsteuerbar (kein Leistungsaustausch, § 1 Abs. 1 UStG)"
PRICE_PLACES = 10  # enough to meet the cent on 100 million kWh


def write(invoice: Invoice) -> str:
    # An invoice that is out of scope names no VAT ID (BR-O-02).
    with_vat_id = _is_taxed(invoice)
    root = elements.document(
        group(
            "rsm:ExchangedDocumentContext",
            value("BusinessProcessSpecifiedDocumentContextParameter/ID", PROCESS),
            value("GuidelineSpecifiedDocumentContextParameter/ID", GUIDELINES[invoice.profile]),
        ),
        group(
            "rsm:ExchangedDocument",
            value("ID", invoice.number),
            value("TypeCode", CORRECTED_INVOICE if invoice.is_reversal else COMMERCIAL_INVOICE),
            day("IssueDateTime", invoice.issue_date),
            *(value("IncludedNote/Content", note) for note in invoice.notes),
        ),
        group(
            "rsm:SupplyChainTradeTransaction",
            *(_line(number, line, invoice) for number, line in enumerate(invoice.lines, 1)),
            group(
                "ApplicableHeaderTradeAgreement",
                value("BuyerReference", invoice.buyer.leitweg_id),
                parties.party("SellerTradeParty", invoice.seller, with_vat_id=with_vat_id),
                parties.party("BuyerTradeParty", invoice.buyer, with_vat_id=with_vat_id),
                value("ContractReferencedDocument/IssuerAssignedID", invoice.contract_number),
            ),
            group(
                "ApplicableHeaderTradeDelivery",
                parties.site(invoice.site, invoice.site_id),
                day("ActualDeliverySupplyChainEvent/OccurrenceDateTime", invoice.period.last),
            ),
            _settlement(invoice),
        ),
    )
    return elements.serialised(root)


def with_pdf(xml: str, pdf: bytes, *, filename: str) -> str:
    """An invoice that `write` made, with its PDF inside as a supporting document."""
    root = etree.fromstring(xml.encode())
    agreement = root.find(".//{*}ApplicableHeaderTradeAgreement")
    enclosure = group(
        "AdditionalReferencedDocument",
        value("IssuerAssignedID", filename),
        value("TypeCode", SUPPORTING_DOCUMENT),
        value(
            "AttachmentBinaryObject",
            b64encode(pdf).decode(),
            mimeCode="application/pdf",
            filename=filename,
        ),
    )
    assert agreement is not None and enclosure is not None
    agreement.append(enclosure)
    return elements.serialised(root)


def _line(number: int, line: InvoiceLine, invoice: Invoice) -> Node:
    quantity, price = _quantity_and_price(line)
    category = _category(line.vat_percent, invoice)
    percent = None if category == OUT_OF_SCOPE else line.vat_percent or Decimal(0)  # BR-O-05
    return group(
        "IncludedSupplyChainTradeLineItem",
        value("AssociatedDocumentLineDocument/LineID", str(number)),
        value("SpecifiedTradeProduct/Name", line.name),
        value("SpecifiedLineTradeAgreement/NetPriceProductTradePrice/ChargeAmount", price),
        value("SpecifiedLineTradeDelivery/BilledQuantity", quantity, unitCode=line.unit),
        group(
            "SpecifiedLineTradeSettlement",
            group(
                "ApplicableTradeTax",
                value("TypeCode", "VAT"),
                value("CategoryCode", category),
                value("RateApplicablePercent", percent),
            ),
            _period(line.period),
            amount("SpecifiedTradeSettlementLineMonetarySummation/LineTotalAmount", line.net),
        ),
    )


def _quantity_and_price(line: InvoiceLine) -> tuple[Decimal, Decimal]:
    """Their product is the line's amount, and the price is never negative (BR-27)."""
    quantity, price = line.quantity, line.price
    if price is None or money.cents(Fraction(quantity) * Fraction(price)) != line.net:
        price = money.rounded(Fraction(line.net) / Fraction(quantity), PRICE_PLACES).normalize()
    return (-quantity, -price) if price < 0 else (quantity, price)


def _settlement(invoice: Invoice) -> Node:
    debit = invoice.payment if isinstance(invoice.payment, Debit) else None
    return group(
        "ApplicableHeaderTradeSettlement",
        value("CreditorReferenceID", debit.creditor_id if debit else ""),
        value("PaymentReference", invoice.payment_reference),
        value("InvoiceCurrencyCode", "EUR"),
        group("SpecifiedTradeSettlementPaymentMeans", *_means(invoice.payment)),
        *(_vat(total, invoice) for total in invoice.vat_totals),
        _period(invoice.period),
        group(
            "SpecifiedTradePaymentTerms",
            value("Description", invoice.payment_terms),
            day("DueDateDateTime", invoice.due_date),
            value("DirectDebitMandateID", debit.mandate_reference if debit else ""),
        ),
        _sums(invoice),
        _reference(invoice.preceding) if invoice.preceding else None,
    )


def _reference(preceding: Reference) -> Node:
    return group(
        "InvoiceReferencedDocument",
        value("IssuerAssignedID", preceding.number),
        day("FormattedIssueDateTime", preceding.issue_date, prefix="qdt"),
    )


def _means(payment: Transfer | Debit | None) -> list[Node]:
    match payment:
        case Debit():
            account = value("PayerPartyDebtorFinancialAccount/IBANID", payment.iban)
            return [value("TypeCode", SEPA_DEBIT), account]
        case Transfer():
            account = value("PayeePartyCreditorFinancialAccount/IBANID", payment.iban)
            bank = value("PayeeSpecifiedCreditorFinancialInstitution/BICID", payment.bic)
            return [value("TypeCode", SEPA_TRANSFER), account, bank]
    return [value("TypeCode", UNDEFINED)]


def _vat(total: VatTotal, invoice: Invoice) -> Node:
    return group(
        "ApplicableTradeTax",
        amount("CalculatedAmount", total.vat),
        value("TypeCode", "VAT"),
        value("ExemptionReason", NOT_TAXABLE if total.percent is None else ""),
        amount("BasisAmount", total.net),
        value("CategoryCode", _category(total.percent, invoice)),
        value("RateApplicablePercent", total.percent or Decimal(0)),
    )


def _sums(invoice: Invoice) -> Node:
    net = sum((total.net for total in invoice.vat_totals), money.ZERO)
    vat = sum((total.vat for total in invoice.vat_totals), money.ZERO)
    return group(
        "SpecifiedTradeSettlementHeaderMonetarySummation",
        amount("LineTotalAmount", net),
        amount("TaxBasisTotalAmount", net),
        amount("TaxTotalAmount", vat, currencyID="EUR"),
        amount("GrandTotalAmount", net + vat),
        amount("TotalPrepaidAmount", invoice.prepaid),
        amount("DuePayableAmount", net + vat - invoice.prepaid),
    )


def _period(period: Period) -> Node:
    first, last = day("StartDateTime", period.first), day("EndDateTime", period.last)
    return group("BillingSpecifiedPeriod", first, last)


def _category(percent: Decimal | None, invoice: Invoice) -> str:
    """Out of scope may not stand beside another category (BR-O-11), so it is exempt there."""
    if percent is not None:
        return STANDARD_RATE
    return EXEMPT if _is_taxed(invoice) else OUT_OF_SCOPE


def _is_taxed(invoice: Invoice) -> bool:
    return any(total.percent is not None for total in invoice.vat_totals)
