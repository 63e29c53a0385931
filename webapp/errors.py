"""Failures that a person can act on."""


class UserError(Exception):
    """Its message names the cause and, where there is one, the remedy. It is shown as it is."""


class NotFoundError(UserError):
    """There is no such language or word."""
