import shutil
from types import SimpleNamespace

import pytest


@pytest.fixture
def run_command(capsys):
    """Run `resolvent ARGUMENTS` in this process; the result has `code`, `out` and `err`."""
    from verify.cli import main

    def run(*arguments):
        with pytest.raises(SystemExit) as ending:
            main([str(argument) for argument in arguments])
        out, err = capsys.readouterr()
        return SimpleNamespace(code=ending.value.code, out=out, err=err)

    return run


@pytest.fixture(scope="module")
def browser():
    executable = next(filter(None, map(shutil.which, ("chromium", "chromium-browser"))), None)
    if executable is None:
        pytest.skip("chromium is not on PATH")
    with pytest.importorskip("playwright.sync_api").sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=executable)


@pytest.fixture
def open_page(browser, tmp_path):
    """Open HTML from a file, offline. A request for more, or a logged error, fails the test."""
    faults = []
    context = browser.new_context(offline=True)

    def open_(html, width=1000):
        path = tmp_path / "page.html"
        path.write_text(html, encoding="utf-8")
        page = context.new_page()
        page.set_viewport_size({"width": width, "height": 800})
        page.on("request", lambda sent: sent.url == path.as_uri() or faults.append(sent.url))
        page.on("console", lambda message: faults.append(message.text))
        page.goto(path.as_uri())
        page.evaluate("document.fonts.ready")
        return page

    yield open_
    context.close()
    assert not faults
