"""Modules and packages that have moved: the released path, and today's.

A package takes its submodules along. One that went elsewhere, or has a new name, gets its own row.
If the old path is still in use, as when a module becomes a package, list its names in `renamed`.
"""

MODULES = {
    "portal.arrears.advice": "portal.arrears.case_status",
    "portal.arrears.books": "portal.arrears.postings",
    "portal.arrears.hindsight": "portal.arrears.correction_interest",
    "portal.arrears.lawful": "portal.arrears.dunning_checks",
    "portal.arrears.plan_keeping": "portal.arrears.plan_monitoring",
    "portal.arrears.review": "portal.arrears.dunning_run",
    "portal.banking.agenda": "portal.banking.due_work",
    "portal.banking.clues": "portal.banking.payer_search",
    "portal.base.prepared": "portal.compat.prepared",
    "portal.documents.borders": "portal.documents.speedups.borders",
    "portal.documents.lines": "portal.documents.speedups.lines",
    "portal.documents.press": "portal.documents.renderer",
    "portal.documents.standing": "portal.documents.speedups.shared_pages",
    "portal.documents.styles": "portal.documents.speedups.styles",
    "portal.journeys.arrears": "portal.journeys.money.arrears",
    "portal.journeys.closing": "portal.journeys.supplies.closing",
    "portal.journeys.daily": "portal.daily.job",
    "portal.journeys.exchanges": "portal.journeys.meters.exchanges",
    "portal.journeys.imports": "portal.imports",
    "portal.journeys.management.commands.import_file": (
        "portal.operations.management.commands.import_file"
    ),
    "portal.journeys.management.commands.import_template": (
        "portal.operations.management.commands.import_template"
    ),
    "portal.journeys.management.commands.inspect_file": (
        "portal.operations.management.commands.inspect_file"
    ),
    "portal.journeys.market_answers": "portal.journeys.market.answers",
    "portal.journeys.market_rejections": "portal.journeys.market.rejections",
    "portal.journeys.modules.upkeep": "portal.journeys.modules.daily",
    "portal.journeys.payments": "portal.journeys.money.payments",
    "portal.journeys.privacy": "portal.privacy",
    "portal.journeys.privacy.ageing": "portal.privacy.expiry",
    "portal.journeys.privacy.holdings": "portal.privacy.personal_data",
    "portal.journeys.privacy.upkeep": "portal.privacy.daily",
    "portal.journeys.quarter_hours": "portal.journeys.meters.quarter_hours",
    "portal.journeys.reading_requests": "portal.journeys.meters.reading_requests",
    "portal.journeys.readings": "portal.journeys.meters.readings",
    "portal.journeys.takeover": "portal.imports.takeover",
    "portal.journeys.tariff_change": "portal.journeys.switching.tariff_change",
    "portal.journeys.tasks": "portal.daily.tasks",
    "portal.journeys.upkeep": "portal.daily.steps",
    "portal.journeys.verification": "portal.journeys.verify.verification",
    "portal.staff.changes.hindsight": "portal.staff.changes.replaced_rates",
    "portal.staff.frame.errands": "portal.staff.frame.background_jobs",
    "portal.staff.frame.rehearsing": "portal.staff.frame.dry_runs",
    "portal.supplier.chores": "portal.supplier.batch",
    "portal.tariffs.ceilings": "portal.tariffs.price_caps",
}
