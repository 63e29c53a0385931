"""Sample languages, for trying the app. Their word lists are model-written."""

from dataclasses import dataclass
from pathlib import Path

from webapp.formats.source import Source
from webapp.services.setup import Sources, create_language
from webapp.storage.catalogue import Catalogue

_FOLDER = Path(__file__).parents[1] / "samples"


@dataclass(frozen=True)
class Sample:
    name: str
    tag: str


SAMPLES = {
    "spanish-sample": Sample("Spanish sample", "es"),
    "english-sample": Sample("English sample", "en"),
}


def ensure_sample(catalogue: Catalogue, slug: str) -> None:
    """Make a sample language, unless it is there already."""
    if catalogue.is_free(slug):
        sample = SAMPLES[slug]
        words = Source.from_path(_FOLDER / f"{sample.tag}.txt")
        create_language(catalogue, slug, sample.name, sample.tag, Sources(words=words))
