import pytest

from tests.builders import make_language


@pytest.fixture
def language(catalogue):
    """An open language with no words."""
    make_language(catalogue)
    with catalogue.open("xx") as language:
        yield language
