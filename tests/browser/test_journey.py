from pathlib import Path

from tests.browser.speaker import as_tsv, journey
from tests.builders import english


def test_a_speaker_builds_an_english_lexicon_through_a_crash(page, server):
    lexicon = english(1500)
    page.goto(server.url)
    page.click("text=New language")
    page.fill("[name=name]", "English")
    page.click("text=Continue")
    upload = {"name": "words.txt", "mimeType": "text/plain", "buffer": "\n".join(lexicon).encode()}
    page.set_input_files("[name=file]", upload)
    page.click("text=Preview")
    page.click("text=Add these words")
    page.wait_for_selector("text=Added 1,500 words")

    speaker = journey(page, server, "english", lexicon, 150)

    assert len(speaker.given) == 150
    assert speaker.actions.keys() == {"first candidate", "other candidate", "tiles", "undone"}
    page.click("nav >> text=Export")
    with page.expect_download() as download:
        page.click("text=Download checked words")
    assert Path(download.value.path()).read_text(encoding="utf-8") == as_tsv(speaker.given)
    assert server.command("export", "english", "--format", "tsv") == as_tsv(speaker.given)
