"""The one error that means "the user must mend something"."""


class InputError(Exception):
    """Bad input, told as the place, the cause and the mend. The command line exits 2 on it."""

    def __init__(self, place: str, cause: str, mend: str) -> None:
        super().__init__(place, cause, mend)
        self.place = place
        self.cause = cause
        self.mend = mend

    def __str__(self) -> str:
        return f"{self.place}: {self.cause.rstrip('.')}.\n{self.mend}"
