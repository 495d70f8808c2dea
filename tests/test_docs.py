"""What the manual quotes must exist: links, paths, functions, tests and labels."""

import re
from functools import cache
from pathlib import Path

import polib
import pytest

from portal.staff.frame.roles import Role

ROOT = Path(__file__).resolve().parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
FOLDERS = ("portal", "templates", "static", "locale", "tests", "tools", "docs", "deploy", ".ci")
CODE = re.compile(r"```.*?```|`[^`]*`", re.S)
# Such as portal/billing, billing/run.py, run.py or billing/run.py:work_on, but no URL.
PATH = re.compile(r"(?<![\w./:-])([\w.-]+(?:/[\w.-]+)*)/?(?::(\w+))?(?![\w/])")

every_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


@cache
def files_and_folders():
    inside = (path for folder in FOLDERS for path in (ROOT / folder).rglob("*"))
    return {f"/{path.relative_to(ROOT).as_posix()}": path for path in (*ROOT.iterdir(), *inside)}


@cache
def german_labels():
    """Return the catalog's German texts, and the roles, whose names are never translated."""
    catalog = polib.pofile(str(ROOT / "locale/de/LC_MESSAGES/django.po"))
    entries = catalog.translated_entries()
    texts = (text for entry in entries for text in (entry.msgstr, *entry.msgstr_plural.values()))
    return {with_plain_spaces(text) for text in (*texts, *Role)}


def with_plain_spaces(text):
    return " ".join(text.split())


def is_path(word):
    first, slash, _ = word.partition("/")
    is_in_a_folder = first in FOLDERS or (ROOT / "portal" / first).is_dir()
    return word.endswith((".py", ".html", ".css", ".po")) or (
        bool(slash) and first != ".." and is_in_a_folder
    )


def missing_paths(text):
    """Return the quoted paths that do not exist. A path may leave out its first folders."""
    missing = []
    for match in PATH.finditer(" ".join(CODE.findall(text))):
        word, function = match.groups()
        if is_path(word):
            found = [
                path for name, path in files_and_folders().items() if name.endswith(f"/{word}")
            ]
            if function:
                found = [path for path in found if f"def {function}(" in path.read_text("utf-8")]
            if not found:
                missing.append(match[0])
    return missing


def unknown_labels(text):
    """Return what is in italics, but not in the German catalog. A › leads through a menu."""
    italics = re.findall(r"(?<!\*)\*([^*\s][^*]*)\*(?!\*)", CODE.sub("", text))
    labels = (with_plain_spaces(label) for each in italics for label in each.split("›"))
    return [label for label in labels if label not in german_labels()]


def anchors_in(page):
    headings = re.findall(r"^#+ (.*)", page.read_text("utf-8"), re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@every_page
def test_each_link_leads_to_its_file_its_heading_and_the_test_that_it_names(page):
    links = re.findall(r"\[([^\]]*)\]\(([^):#]*)(?:#([^)]*))?\)", page.read_text("utf-8"))
    for label, target, anchor in links:
        file = page.parent / target if target else page
        assert file.exists(), target
        if anchor:
            assert anchor in anchors_in(file)
        if label.startswith("`test_"):
            assert f"def {label.strip('`')}(" in file.read_text("utf-8")


@every_page
def test_each_quoted_path_exists(page):
    assert missing_paths(page.read_text("utf-8")) == []


@every_page
def test_each_label_in_italics_is_the_german_one(page):
    assert unknown_labels(page.read_text("utf-8")) == []


def test_a_wrong_path_or_function_is_noticed():
    text = "`billing/run.py:start`, `billing/run.py:gone`, `portal/gone`, `gone.py`, `ct/kWh`"
    assert missing_paths(text) == ["billing/run.py:gone", "portal/gone", "gone.py"]


def test_an_english_or_misspelt_label_is_noticed():
    text = "**Bold**, *Rechnung\nkorrigieren*, *Send again*, *Verwaltung › Loeschungen*"
    assert unknown_labels(text) == ["Send again", "Loeschungen"]


def test_the_readme_lists_every_page_of_the_manual():
    listed = set(re.findall(r"\(docs/([\w-]+\.md)\)", PAGES[0].read_text("utf-8")))
    assert listed == {page.name for page in PAGES[1:]}
