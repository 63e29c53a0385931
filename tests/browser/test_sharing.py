import re

import pytest
from playwright.sync_api import expect

from tests.browser.rig import PHONE, Server
from tests.browser.speaker import Speaker
from tests.builders import make_language


@pytest.fixture
def server(home):
    server = Server(home, "--share", "--host", "127.0.0.1").start()
    yield server
    server.kill()


def test_the_agent_signs_in_and_a_speaker_reviews_by_invitation(page, browser, server, catalogue):
    make_language(catalogue, words="ja\nsol\nmar")
    page.goto(re.search(r"http\S+/passphrase/\S+", (server.home / "server.log").read_text())[0])
    for name in ("passphrase", "again"):
        page.fill(f"[name={name}]", "four calm river words")
    page.keyboard.press("Enter")
    page.wait_for_selector("text=Your languages")
    page.goto(f"{server.url}/languages/xx/settings/speakers")
    page.fill("[name=speaker]", "Speaker 1")
    page.click("text=Invite")
    expect(page.locator(".invitation img")).not_to_have_js_property("naturalWidth", 0)

    phone = browser.new_page(viewport=PHONE)
    phone.goto(f"{server.url}/languages/xx/review")
    expect(phone.locator("h1")).to_have_text("Sign in")
    phone.goto(page.input_value("input[readonly]"))
    phone.wait_for_selector("#word:focus")
    Speaker(phone, {}).press("Enter")
    expect(phone.locator("#progress")).to_contain_text("1 checked")

    page.on("dialog", lambda dialog: dialog.accept())
    page.click("text=Revoke")
    expect(page.locator(".flash")).to_contain_text("no longer works")
    phone.keyboard.press("Enter")
    expect(phone.locator("#failure")).to_contain_text("not signed in")
    phone.context.close()
