"""The one exception that bad input raises."""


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
