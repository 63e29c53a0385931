import re

import pytest

from tests.builders import make_language


@pytest.fixture
def client(app, catalogue):
    """A browser that has the language xx open, and so holds a CSRF token."""
    make_language(catalogue, words="ja\njota\nsol")
    client = app.test_client()
    token = re.search(r'name="csrf_token" value="([^"]+)"', client.get("/").text)[1]
    client.environ_base["HTTP_X_CSRFTOKEN"] = token
    return client
