"""The two ways a function can fail. Both carry a message written for the user."""


class InputError(ValueError):
    """The input cannot be read, or can be read in two ways."""

    cell_error = "#VALUE!"
    # Where one cell is at fault, its row in the argument, counted from zero.
    row: int | None = None


class NoAnswerError(InputError):
    """The input is clear, but the question has no answer."""

    cell_error = "#NUM!"
