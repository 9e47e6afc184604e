"""What the library raises."""


class BrandtError(Exception):
    """Base of the library's errors."""


class InputError(BrandtError, ValueError):
    """Bad input. The message names the place, the cause and what to do."""

    def __init__(self, cause: str, origin: str | None = None, line: int | None = None) -> None:
        super().__init__(cause, origin, line)
        self.cause, self.origin, self.line = cause, origin, line

    def __str__(self) -> str:
        place = [self.origin or "", f"line {self.line}" if self.line else ""]
        return ": ".join(filter(None, [", ".join(filter(None, place)), self.cause]))


class DisagreementError(BrandtError):
    """z3 and numpy gave different answers, which is a bug in brandt."""

    def __init__(self, question: str, z3: str, numpy: str) -> None:
        super().__init__(question, z3, numpy)
        self.question, self.z3, self.numpy = question, z3, numpy

    def __str__(self) -> str:
        return f"z3 and numpy disagree on {self.question}: z3 says {self.z3}, numpy says {self.numpy}"


class Stopped(BrandtError):
    """The work was stopped before it had an answer. `reason` is "timeout" or "cancelled"."""

    def __init__(self, reason: str) -> None:
        super().__init__(reason)
        self.reason = reason

    def __str__(self) -> str:
        return "stopped by the time limit" if self.reason == "timeout" else "interrupted"
