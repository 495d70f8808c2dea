"""Makes the same PDFs faster, through the internals of WeasyPrint and its libraries.

No other package touches those. The modules here are imported only if `are_enabled()`.
"""

from importlib.metadata import version

from django.conf import settings

# To add a release: install it, list it here, and run tests/speedups with its long tests.
TESTED_VERSIONS = {
    "weasyprint": {"70.0"},
    "pydyf": {"0.13.0"},
    "cssselect2": {"0.10.1"},
}


def are_tested() -> bool:
    """Return whether the speed-ups were tested with the very releases that are installed."""
    return all(version(name) in tested for name, tested in TESTED_VERSIONS.items())


def are_enabled() -> bool:
    """Return whether PDFs are made with the speed-ups, or else with the public API alone."""
    return settings.PDF_SPEEDUPS and are_tested()
