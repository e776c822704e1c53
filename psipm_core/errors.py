"""The one exception that bad input raises."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from psipm_core.messages import Message, as_message


class InputError(ValueError):
    """Data or settings that cannot be used. It is a `ValueError`, and its message names the cause.

    Examples:
        >>> from psipm_core import Settings
        >>> try:
        ...     Settings(rho=-1)
        ... except InputError as error:
        ...     print(error)
        rho must be above 0 and finite; got -1.0.
    """


@contextmanager
def warnings_in_errors(warnings: Sequence[str]) -> Iterator[None]:
    """Add the first warning to any `InputError`, since a misreading is often its real cause."""
    try:
        yield
    except InputError as error:
        if not warnings:
            raise
        cause, warning = as_message(error), as_message(warnings[0])
        statement = f"{cause.statement} Also note: {warning.statement}"
        raise InputError(Message(statement, *cause.remedies, *warning.remedies)) from None
