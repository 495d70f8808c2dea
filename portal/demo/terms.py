"""Five kinds of contract terms, as municipal suppliers use them."""

from datetime import date
from decimal import Decimal

from portal.rules.periods import Span, Unit
from portal.rules.terms import Guarantee, MoveRule, NoticeTo, Security, Terms, Transfer


def business(term_end_date: date) -> Terms:
    return Terms(
        first_term_end_date=term_end_date,
        renewal_months=12,
        notice=Span(6, Unit.WEEKS),
        notice_to=NoticeTo.TERM_END,
        guarantee=Guarantee.LIMITED,
        guarantee_end_date=term_end_date,
        guarantee_covers_tax=True,
        price_notice_households=Span(6, Unit.WEEKS),
        price_notice_others=Span(6, Unit.WEEKS),
        price_change_only_at_renewal=True,
        passed_through_rises_need_notice=False,
        new_levies_pass_through=True,
        terms_change_on_first_of_month=True,
        transfer=Transfer.NOTICE,
        move=MoveRule.CONTINUES_INSIDE,
        move_report_ahead=Span(10, Unit.WORKING_DAYS),
        monthly_bills_with_smart_meter=True,
        own_generation_notice=Span(4, Unit.WEEKS),
        disconnection_amount=Decimal("100.00"),
        disconnection_beyond_security=True,
        disconnection_announcement=Span(3, Unit.WORKING_DAYS),
        grid_operator_working_days=6,
        prepayment_on_arrears=True,
        prepayment_after_defaults=2,
        security=Security.GUARANTEE,
        security_months=2,
    )


def household() -> Terms:
    return Terms(
        notice_to=NoticeTo.MONTH_END,
        price_notice_households=Span(6, Unit.WEEKS),
        price_notice_others=Span(6, Unit.WEEKS),
        price_change_on_first_of_month=True,
        price_change_by_letter=True,
        switch_suspends_price_change=True,
        new_levies_pass_through=True,
        terms_notice=Span(2, Unit.MONTHS),
        terms_change_on_first_of_month=True,
        transfer=Transfer.CONSENT,
        transfer_notice=Span(8, Unit.WEEKS),
        move=MoveRule.CONTINUES_INSIDE,
        move_report_within=Span(1, Unit.MONTHS),
        disconnection_amount=Decimal("100.00"),
        disconnection_announcement=Span(3, Unit.WORKING_DAYS),
        termination_needs_repeated_breach=True,
        prepayment_on_doubt=True,
        prepayment_months=2,
    )


def devices() -> Terms:
    return Terms(
        first_term_months=12,
        guarantee=Guarantee.LIMITED,
        price_notice_others=Span(1, Unit.MONTHS),
        price_change_on_first_of_month=True,
        price_change_in_first_term=False,
        passed_through_rises_need_notice=False,
        new_levies_pass_through=True,
        terms_notice=Span(1, Unit.MONTHS),
        terms_change_on_first_of_month=True,
        transfer=Transfer.NOTICE,
        move_report_ahead=Span(10, Unit.WORKING_DAYS),
        move_asks_equipment=True,
        monthly_bills_with_smart_meter=True,
        own_generation_notice=Span(2, Unit.MONTHS),
        grid_corrections_bear_interest=True,
        disconnection_amount=Decimal("100.00"),
        disconnection_instalments=2,
        disconnection_announcement=Span(8, Unit.WORKING_DAYS),
        grid_operator_working_days=6,
        prepayment_on_arrears=True,
        prepayment_after_defaults=2,
        penalty=True,
    )


def special() -> Terms:
    return Terms(
        first_term_months=12,
        max_months_from_conclusion=24,
        notice=Span(4, Unit.WEEKS),
        price_notice_households=Span(6, Unit.WEEKS),
        price_notice_others=Span(6, Unit.WEEKS),
        price_change_by_letter=True,
        price_change_on_web=True,
        switch_suspends_price_change=True,
        terms_change_on_first_of_month=True,
        move=MoveRule.CONTINUES_INSIDE,
        move_notice=Span(2, Unit.WEEKS),
        instalment_follows_price=True,
        cycle_change_notice=Span(1, Unit.MONTHS),
        cycle_minimum_months=12,
        disconnection_amount=Decimal("100.00"),
        disconnection_announcement=Span(3, Unit.WORKING_DAYS),
        termination_needs_repeated_breach=True,
        prepayment_on_doubt=True,
        security=Security.CASH,
        penalty=True,
    )


def heating(term_end_date: date) -> Terms:
    return Terms(
        first_term_end_date=term_end_date,
        guarantee=Guarantee.LIMITED,
        guarantee_end_date=term_end_date,
        price_change_on_first_of_month=True,
        passed_through_rises_need_notice=False,
        new_levies_pass_through=True,
        move_notice=Span(2, Unit.WEEKS),
        move_asks_landlord=True,
        instalment_follows_price=True,
        prenotification_days=5,
        termination_needs_repeated_breach=True,
        prepayment_on_arrears=True,
        prepayment_after_defaults=2,
        prepayment_after_disconnection=True,
        security=Security.CASH,
        penalty=True,
    )
