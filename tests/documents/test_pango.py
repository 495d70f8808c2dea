"""A machine that has Pango but no HarfBuzz-Subset."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
TWO_PDFS = """
import django, logging
django.setup()
from portal.documents import pdf
for title in ("One", "Two"):
    pdf.render("documents/paper.html", {"title": title, "sender": {"colour": "red"}}, language="de")
logging.getLogger("weasyprint").warning("Something else")
"""

pytestmark = [pytest.mark.long, pytest.mark.skipif(sys.platform != "linux", reason="needs Linux")]


@pytest.fixture
def python(tmp_path):
    """Runs Python where the library is an empty file, and returns the lines that it prints."""
    for name in ("libharfbuzz-subset.so", "libharfbuzz-subset.so.0"):
        (tmp_path / name).touch()

    def run(*arguments, **settings):
        settings |= {"LD_LIBRARY_PATH": str(tmp_path), "DJANGO_SETTINGS_MODULE": "portal.settings"}
        return subprocess.check_output(
            [sys.executable, *arguments],
            cwd=ROOT,
            env=os.environ | settings,
            stderr=subprocess.STDOUT,
            text=True,
        ).splitlines()

    return run


def test_the_step_that_looks_for_pango_gives_one_hint(python):
    [hint] = python("-m", "portal.documents.pango")

    assert "HarfBuzz-Subset: " in hint


def test_the_demos_pdfs_are_made_without_a_word_about_it(python):
    [line] = python("-c", TWO_PDFS)

    assert line.endswith("Something else")


def test_a_process_in_production_logs_it_once(python):
    first, other = python("-c", TWO_PDFS, PORTAL_PRODUCTION="1")

    assert "Please install HarfBuzz-Subset" in first
    assert other.endswith("Something else")
