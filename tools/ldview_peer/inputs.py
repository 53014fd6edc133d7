"""What the callers are given to draw, and how a call is described."""
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path


@dataclass
class Inputs:
    library: Path
    parts: list[str]
    models: list[Path]


Calls = list[list[str]]
# Writes the input files of one way of calling LDView into a folder, and returns the words of each call.
Form = Callable[[Inputs, Path], Calls]


def placed(part: str, color: int) -> str:
    return f"1 {color} 0 0 0 1 0 0 0 1 0 0 0 1 {part}.dat\n"
