"""A page as its reader gets it."""

import re


def text(response):
    assert response.status_code == 200
    return " ".join(re.sub(r"<[^>]*>", "", response.text).split())
