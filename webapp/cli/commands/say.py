"""The command that speaks."""

from contextlib import closing
from pathlib import Path

import click

from learner.phonemes import split_phonemes
from webapp.audio import DEFAULT_VOICE, VOICES
from webapp.cli.terminal import FILE, tell, write_output
from webapp.errors import UserError
from webapp.limits import check_pronunciation


@click.command()
@click.argument("phonemes")
@click.option("-o", "--output", type=FILE, required=True, help="The WAV file to write.")
def command(phonemes: str, output: Path) -> None:
    """Speak PHONEMES, in IPA, with or without spaces. A lone consonant is said between two a's."""
    pronunciation = split_phonemes(phonemes)
    check_pronunciation(pronunciation)
    with closing(VOICES[DEFAULT_VOICE]()) as voice:
        speech = voice.speak(pronunciation, framed=len(pronunciation) == 1)
    if speech.unknown:
        raise UserError(f"The voice speaks IPA, and has no sound for “{' '.join(speech.unknown)}”.")
    write_output(speech.wav(), output)
    if speech.approximate:
        tell(f"The voice only comes near to: {' '.join(speech.approximate)}")
