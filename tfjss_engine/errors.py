"""The errors that the engine raises on purpose. Their text is written for the user."""


class InputError(ValueError):
    """The data, a file or an option is wrong; the message says where, and what cures it."""


class SolverError(RuntimeError):
    """A solver failed on valid input."""
