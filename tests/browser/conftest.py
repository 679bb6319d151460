import os
import shutil

import pytest
from playwright.sync_api import sync_playwright


@pytest.fixture(scope="module")
def browser():
    names = (os.environ.get("CHROMIUM"), "chromium", "chromium-browser", "google-chrome")
    program = next(filter(None, (shutil.which(name) for name in names if name)), None)
    assert program, "Install Chromium, or set CHROMIUM to its path."
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program)


@pytest.fixture
def visit(browser):
    """Opens a page, and fails the test on any error, warning, dialog or request beyond the disk."""
    faults = []
    with browser.new_context(offline=True) as context:

        def opened(workspace, name, width=1100):
            page = context.new_page()
            page.set_viewport_size({"width": width, "height": 800})
            page.on("console", lambda message: faults.append(message.text))
            page.on("pageerror", faults.append)
            page.on("dialog", lambda dialog: (faults.append(dialog.message), dialog.dismiss()))
            page.on(
                "request", lambda r: r.url.startswith(("file:", "data:")) or faults.append(r.url)
            )
            page.goto((workspace / "report" / f"{name}.html").as_uri())
            page.wait_for_selector("body[data-drawn]", timeout=300_000)
            return page

        yield opened
    assert faults == []
