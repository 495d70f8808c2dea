import re
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_each_link_leads_to_a_file_and_each_named_test_is_in_it(page):
    for label, target in re.findall(
        r"\[([^\]]*)\]\(([^):#]+)(?:#[^)]*)?\)", page.read_text("utf-8")
    ):
        file = page.parent / target
        assert file.exists(), target
        if label.startswith("`test_"):
            assert f"def {label.strip('`')}(" in file.read_text("utf-8")


def test_the_readme_lists_every_page_of_the_manual():
    listed = set(re.findall(r"\(docs/([\w-]+\.md)\)", PAGES[0].read_text("utf-8")))
    assert listed == {page.name for page in PAGES[1:]}
