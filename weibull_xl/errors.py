"""The two ways a function can fail. Both carry a message written for the user."""


class InputError(ValueError):
    """The input cannot be read, or can be read in two ways."""

    cell_error = "#VALUE!"


class NoAnswerError(InputError):
    """The input is clear, but the question has no answer."""

    cell_error = "#NUM!"
