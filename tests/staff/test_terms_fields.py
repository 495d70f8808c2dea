from django.contrib.admin.utils import flatten_fieldsets

from portal.staff.tariffs.terms import TermsAdmin
from portal.tariffs.models import Terms


def test_every_rule_of_the_terms_can_be_entered():
    fields = [each.name for each in Terms._meta.fields if each.editable and not each.primary_key]
    assert sorted(flatten_fieldsets(TermsAdmin.fieldsets)) == sorted(fields)
