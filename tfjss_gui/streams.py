"""A windowed launcher gives Python no standard streams, and libraries write to them anyway."""

import os
import sys


def ensure_streams() -> None:
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:
            setattr(sys, name, open(os.devnull, "w", encoding="utf-8"))  # noqa: SIM115
