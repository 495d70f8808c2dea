from typing import Any

from django.core.management.base import CommandError

from portal.base.commands import PortalCommand
from portal.base.text import say
from portal.billing.models import Bill
from portal.documents.models import Document
from portal.journeys.models import KnownFault
from portal.journeys.verify import verification
from portal.ledger.models import Entry


class Command(PortalCommand):
    help = "Recalculate every bill, and check the numbering, the ledger and the PDFs' hashes."

    def handle(self, *args: Any, **options: Any) -> None:
        count = 0
        for fault in verification.faults():
            self.stderr.write(say(fault))
            count += 1
        if known := KnownFault.objects.count():
            self.stdout.write(
                f"Known faults passed over: {known}. An upgrade found them, and put them on the "
                "worklist."
            )
        if count:
            raise CommandError(f"Faults found: {count}")
        self.stdout.write(
            f"All is in order: {Bill.objects.count()} bills, {Entry.objects.count()} journal "
            f"entries, {Document.objects.count()} PDFs."
        )
