"""A speaker who answers cards over HTTP."""

import html
import re


def fields(page, name):
    return [html.unescape(value) for value in re.findall(f'name="{name}" value="([^"]*)"', page)]


class Reviewer:
    def __init__(self, client, slug="xx", **query):
        self.client = client
        self.address = f"/languages/{slug}/review"
        self.page = client.get(self.address, query_string=query).text

    @property
    def word(self):
        return next(iter(fields(self.page, "word")), None)

    def form(self, **more):
        names = ("token", "word", "seen", "naming", "ticket", "predicted", "listing")
        return {name: fields(self.page, name) for name in names} | more

    def send(self, action="answer", **more):
        reply = self.client.post(f"{self.address}/{action}", data=self.form(**more))
        assert reply.status_code == 200, reply.text
        self.page = reply.text

    def answer(self, phonemes=None, **more):
        """By default, the word is said as it is spelled."""
        self.send(pronunciation=phonemes or " ".join(self.word), **more)

    def undo(self):
        self.send("undo", answer=re.search(r'"answer": (\d+)', self.page)[1])


def browser_of(app, speaker):
    """Another browser on this computer, whose user has given a name."""
    client = app.test_client()
    client.environ_base["HTTP_X_CSRFTOKEN"] = fields(client.get("/").text, "csrf_token")[0]
    client.post("/languages/xx/review/speaker", data={"speaker": speaker})
    return client
