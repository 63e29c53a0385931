"""A script that plays the speaker on the review screen, from a finished lexicon."""

import json
import unicodedata
from collections import Counter
from contextlib import contextmanager

from playwright.sync_api import expect

# Both clicks of a correction in one call, which spares the mouse's waits for a steady frame.
_QUICKLY = """async ([index, production]) => {
  document.querySelectorAll(".tile")[index].click();
  for (let tries = 0; !document.querySelector("#picker:not([inert]) .choices"); tries++) {
    if (tries > 4000) throw Error("The picker did not open.");
    await new Promise((done) => setTimeout(done, 5));
  }
  const buttons = [...document.querySelectorAll("#picker [data-production]")];
  const button = buttons.find((each) => each.dataset.production === production);
  button?.click();
  return Boolean(button);
}"""
_BY_MOUSE = 20  # Words, after which tiles are set quickly.


class Speaker:
    def __init__(self, page, lexicon):
        self.page = page
        self.lexicon = lexicon
        self.given = {}
        self.actions = Counter()

    @property
    def word(self):
        return self.page.input_value("[name=word]")

    @property
    def candidates(self):
        return self.page.locator(".accept").evaluate_all("all => all.map(b => b.value)")

    @contextmanager
    def next_card(self):
        self.page.evaluate("document.getElementById('word').dataset.old = 1")
        yield
        self.page.wait_for_selector("#word:not([data-old]):focus")

    def press(self, key):
        with self.next_card():
            self.page.keyboard.press(key)

    def answer(self):
        word = self.word
        right = self.lexicon[word]
        if right in self.candidates:
            rank = self.candidates.index(right) + 1
            self.actions["first candidate" if rank == 1 else "other candidate"] += 1
            if rank > 1:
                self.page.keyboard.press(str(rank))
        else:
            self.page.keyboard.press("e")
            self.actions["tiles" if self.fix_by_tiles(right) else "typed"] += 1
        self.press("Enter")
        self.given[word] = right

    def slip_and_undo(self):
        """Accept whatever comes first, and take it back."""
        word = self.word
        self.press("Enter")
        self.press("z")
        assert self.word == word
        self.actions["undone"] += 1

    def fix_by_tiles(self, right):
        """False if a phoneme is on no button, so that the pronunciation had to be typed."""
        address = self.page.url.partition("?")[0] + "/tiles"
        layout = self.page.request.get(address, params={"word": self.word, "typed": right}).json()
        shown = self.page.locator(".tile").evaluate_all(
            "all => all.map(t => t.matches('.silent') ? '' : t.lastElementChild.textContent)"
        )
        for index, production in enumerate(layout["productions"]):
            if shown[index] != " ".join(production) and not self.set_tile(index, production):
                self.page.fill("#typed", right)
                expect(self.page.locator("#typed-note")).not_to_be_empty()
                return False
        expect(self.page.locator("#typed")).to_have_value(right)
        return True

    def open_tile(self, index):
        self.page.locator(".tile").nth(index).click()
        self.page.wait_for_selector("#picker:not([inert]) .choices")

    def set_tile(self, index, production):
        if len(self.given) < _BY_MOUSE:
            self.open_tile(index)
        elif self.page.evaluate(_QUICKLY, [index, " ".join(production)]):
            return True
        if self._click("production", " ".join(production)):
            return True
        for place, phoneme in enumerate(production):
            if place:
                self.page.click("#adding")
            if not self._click("production", phoneme):
                base, *marks = unicodedata.normalize("NFD", phoneme)
                if not (
                    self._click("production", base) and all(self._click("mark", m) for m in marks)
                ):
                    return False
        return True

    def _click(self, attribute, value):
        selector = f"[data-{attribute}={json.dumps(value, ensure_ascii=False)}]"
        buttons = self.page.locator(f"#picker {selector}")
        if not buttons.count():
            return False
        if not buttons.first.is_visible():
            self.page.click(f"#picker details:has({selector}) summary")
        buttons.first.click()
        return True


def journey(page, server, slug, lexicon, words, look=lambda count: None):
    """Answer so many words, with slips that are undone and a server that is killed midway.

    `look` is called before each answer, with the number given so far.
    """
    speaker = Speaker(page, lexicon)
    page.goto(f"{server.url}/languages/{slug}/review")
    for count in range(words):
        look(count)
        if count % 13 == 5:
            speaker.slip_and_undo()
        if count == words // 2:
            word = speaker.word
            server.kill()
            page.keyboard.press("s")
            expect(page.locator("#failure")).to_contain_text("not answering")
            with speaker.next_card():
                server.start()
            speaker.press("z")
            assert speaker.word == word
        speaker.answer()
    expect(page.locator("#progress")).to_contain_text(f"{words} checked")
    return speaker


def as_tsv(answers):
    return "".join(f"{word}\t{answers[word]}\n" for word in sorted(answers))
