import pytest

from tests.browser.rig import LAPTOP, Server, chromium


@pytest.fixture(scope="session")
def browser():
    with chromium() as browser:
        yield browser


@pytest.fixture
def server(home):
    server = Server(home).start()
    yield server
    server.kill()


@pytest.fixture
def page(browser, server):
    """Fails its test on a script error, or on a request to any other host."""
    faults = []
    page = browser.new_page(viewport=LAPTOP)
    page.set_default_timeout(20_000)
    page.on("pageerror", faults.append)
    page.on("request", lambda request: server.url in request.url or faults.append(request.url))
    page.on("console", lambda line: "Content Security" in line.text and faults.append(line.text))
    yield page
    page.context.close()
    assert faults == []
