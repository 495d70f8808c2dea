import shutil

import pytest
from django.db import connections
from playwright.sync_api import sync_playwright

from tests.committed import committed_db  # noqa: F401

PHONE = {"width": 360, "height": 740}


@pytest.fixture(scope="session")
def chromium():
    path = shutil.which("chromium") or shutil.which("chromium-browser")
    if path is None:
        pytest.skip("needs Chromium on the PATH")
    return path


@pytest.fixture
def open_phone(chromium, committed_db, supplier, live_server, settings, tmp_path, monkeypatch):  # noqa: F811
    """Opens a page of phone width on the demo's supplier, whose mails go to its mailbox."""
    settings.PORTAL_URL, settings.MAIL_DIR = live_server.url, tmp_path
    settings.EMAIL_BACKEND = "portal.documents.eml.EmlBackend"
    # Playwright's event loop makes Django take the test for asynchronous code.
    monkeypatch.setenv("DJANGO_ALLOW_ASYNC_UNSAFE", "1")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium)
        yield lambda **options: browser.new_page(
            base_url=live_server.url, viewport=PHONE, **options
        )
        browser.close()
        connections.close_all()
