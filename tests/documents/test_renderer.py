"""Which way PDFs are made, and that the public way needs none of WeasyPrint's internals."""

import ast
import os
import subprocess
import sys
from pathlib import Path

import pytest

from portal.documents import speedups

ROOT = Path(__file__).resolve().parents[2]
# From WeasyPrint's API reference
PUBLIC = {
    "weasyprint": {"HTML", "CSS", "Attachment", "Document", "Page"},
    "weasyprint.urls": {"URLFetcher", "URLFetcherResponse"},
    "weasyprint.text.fonts": {"FontConfiguration"},
}
LIBRARIES = {"weasyprint", "pydyf", "cssselect2", "tinycss2", "tinyhtml5"}
RENDER = """
import sys, django
django.setup()
from portal.documents import pdf
made = pdf.render("documents/paper.html", {"sender": {"colour": "red"}}, language="de")
assert made.startswith(b"%PDF")
print(*[name for name in sys.modules if name.startswith("portal.documents.speedups.")])
"""


def speedups_loaded_by_a_render(**environment):
    environment = os.environ | {"DJANGO_SETTINGS_MODULE": "portal.settings"} | environment
    command = [sys.executable, "-c", RENDER]
    return subprocess.check_output(command, cwd=ROOT, env=environment, text=True).split()


@pytest.mark.long
def test_the_speedups_are_on_by_default_where_they_were_tested(monkeypatch):
    monkeypatch.delenv("PORTAL_PDF_SPEEDUPS", raising=False)

    assert bool(speedups_loaded_by_a_render()) == speedups.are_tested()


@pytest.mark.long
def test_with_the_setting_off_no_speedup_is_even_imported():
    assert speedups_loaded_by_a_render(PORTAL_PDF_SPEEDUPS="0") == []


@pytest.mark.parametrize("updated", [None, *speedups.TESTED_VERSIONS])
def test_the_smallest_update_of_any_of_the_libraries_turns_them_off(settings, monkeypatch, updated):
    def version(name):
        return max(speedups.TESTED_VERSIONS[name]) + (".1" if name == updated else "")

    settings.PDF_SPEEDUPS = True
    monkeypatch.setattr(speedups, "version", version)

    assert speedups.are_enabled() == (updated is None)


@pytest.mark.long
def test_only_the_speedups_import_more_than_the_public_api():
    imported = set()
    for file in (ROOT / "portal").rglob("*.py"):
        source = file.read_text("utf-8")
        if file.parent.name != "speedups" and any(name in source for name in LIBRARIES):
            for node in ast.walk(ast.parse(source)):
                if isinstance(node, ast.Import | ast.ImportFrom):
                    module = getattr(node, "module", None)
                    imported |= {(module or each.name, each.name) for each in node.names}
    used = {(module, name) for module, name in imported if module.split(".")[0] in LIBRARIES}

    assert ("weasyprint", "HTML") in used
    assert {(module, name) for module, name in used if name not in PUBLIC.get(module, ())} == set()
