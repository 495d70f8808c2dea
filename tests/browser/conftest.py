import shutil

import pytest
from django.db import connections
from playwright.sync_api import sync_playwright

PHONE = {"width": 360, "height": 740}
# Even a headless Chromium builds an address bar for each window, and spare frames and processes.
THRIFTY = [
    "--disable-gpu",
    "--disable-features=WebUIOmniboxPopup,WebUIOmniboxAimPopup,InitialWebUI,"
    "RenderDocument,SpareRendererForSitePerProcess",
]


@pytest.fixture(scope="package")
def browser(django_db_setup):
    path = shutil.which("chromium") or shutil.which("chromium-browser")
    if path is None:
        pytest.skip("needs Chromium on the PATH")
    connection = connections["default"]
    with pytest.MonkeyPatch.context() as patch, sync_playwright() as playwright:
        # Playwright's event loop makes Django take the tests for asynchronous code, and give
        # them another connection, which does not know the reference data to put back.
        patch.setenv("DJANGO_ALLOW_ASYNC_UNSAFE", "1")
        connections["default"] = connection
        yield playwright.chromium.launch(executable_path=path, args=THRIFTY)


@pytest.fixture
def new_phone(browser):
    yield lambda **options: browser.new_page(viewport=PHONE, **options)
    for context in browser.contexts:
        context.close()


@pytest.fixture
def mail_folder(settings, tmp_path):
    """Mails go to the demo's mailbox."""
    settings.EMAIL_BACKEND, settings.MAIL_DIR = "portal.documents.eml.EmlBackend", tmp_path


@pytest.fixture
def open_phone(committed_db, supplier, live_server, settings, mail_folder, new_phone):
    """Opens a page of phone width on the demo's supplier."""
    settings.PORTAL_URL = live_server.url
    return lambda **options: new_phone(base_url=live_server.url, **options)
