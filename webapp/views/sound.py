"""Pronunciations as sound."""

from urllib.parse import quote

from flask import Response, request

from learner.letters import normalise
from webapp.limits import check_pronunciation
from webapp.views.context import language_blueprint, services_of

blueprint = language_blueprint("sound")


@blueprint.get("/sound")
def speak() -> Response:
    phonemes = tuple(normalise(request.args.get("phonemes", "")).split())
    check_pronunciation(phonemes)
    speech = services_of().voice.speak(phonemes, framed="framed" in request.args)
    headers = {
        "Lexistrap-Approximate": quote(" ".join(speech.approximate)),
        "Lexistrap-Unknown": quote(" ".join(speech.unknown)),
    }
    return Response(speech.wav(), mimetype="audio/wav", headers=headers)
