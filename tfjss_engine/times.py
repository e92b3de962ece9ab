"""How the exact integer times inside a problem read to the user."""

from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True, kw_only=True)
class TimeFormat:
    """The meaning of one tick, and the form in which times are shown.

    A tick is 10 ** -decimals of the unit: the user's own for plain numbers, else a second.
    """

    kind: Literal["number", "clock", "datetime"] = "number"
    decimals: int = 0

    def format_length(self, ticks: int) -> str:
        return str(ticks)
