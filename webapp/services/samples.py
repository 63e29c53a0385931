"""Sample languages, for trying the app. Their word lists are model-written."""

from dataclasses import dataclass
from pathlib import Path

from webapp.formats.reading import Options
from webapp.services.importing import Upload
from webapp.services.setup import create_language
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
        words = Upload.from_path(
            _FOLDER / f"{sample.tag}.txt", Options(kind="words"), "Sample words"
        )
        create_language(catalogue, slug, sample.name, sample.tag, [words])
