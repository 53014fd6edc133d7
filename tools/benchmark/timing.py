"""Runs commands in turns, and measures their wall time and peak memory."""
import os
import re
import shutil
import statistics
import time
from dataclasses import dataclass, field
from pathlib import Path

# A quick command is repeated for this long, however few runs were asked for.
LEAST_SECONDS = 0.5

Command = list[str]


class BenchError(Exception):
    pass


@dataclass
class Run:
    seconds: float
    peak_mib: float
    pictures: int


@dataclass
class Result:
    seconds: float
    fastest: float
    slowest: float
    runs: int
    peak_mib: float
    pictures: int


@dataclass
class Comparison:
    """Commands that do the same work. Each is compared with the first."""
    title: str
    commands: dict[str, Command]
    pictures: int = 1
    # By command, where they draw different numbers of pictures. They are then compared by the time for one.
    pictures_of: dict[str, int] = field(default_factory=dict)
    # If set, only the time outside parallel loops counts, as this build of serial_probe.cpp tells it.
    serial_probe: Path | None = None


def summarize(runs: list[Run]) -> Result:
    times = [run.seconds for run in runs]
    return Result(statistics.median(times), min(times), max(times), len(runs), max(run.peak_mib for run in runs),
                  runs[-1].pictures)


def run_once(command: Command, log: Path, preload: Path | None = None) -> tuple[float, float, int]:
    """The wall time in seconds, the peak memory in MiB, and the exit status."""
    environment = {**os.environ, "LD_PRELOAD": str(preload)} if preload else dict(os.environ)
    with log.open("wb") as output:
        redirect = [(os.POSIX_SPAWN_DUP2, output.fileno(), stream) for stream in (1, 2)]
        start = time.perf_counter()
        process = os.posix_spawnp(command[0], command, environment, file_actions=redirect)
        _, status, usage = os.wait4(process, 0)
        return time.perf_counter() - start, usage.ru_maxrss / 1024, os.waitstatus_to_exitcode(status)


def parallel_seconds(log: Path) -> float:
    totals = re.findall(r"^parallel (\d+)$", log.read_text(errors="replace"), re.M)
    if not totals:
        raise BenchError("the probe saw no parallel loop")
    return int(totals[-1]) / 1e9


class Stopwatch:
    """The commands write their pictures to `out`."""

    def __init__(self, scratch: Path, runs: int):
        self.out, self.log, self.runs = scratch / "out", scratch / "log", runs

    def run(self, command: Command, pictures: int, serial_probe: Path | None = None) -> Run:
        shutil.rmtree(self.out, ignore_errors=True)
        self.out.mkdir()
        seconds, memory, status = run_once(command, self.log, serial_probe)
        written = sum(1 for path in self.out.glob("*.png") if path.stat().st_size > 0)
        # Some parts of any library cannot be drawn, but a program that gave up early must not look fast.
        if status < 0 or written < pictures * 0.98:
            said = self.log.read_text(errors="replace").strip()[-300:]
            raise BenchError(f"exit status {status} and {written} of {pictures} pictures: {said}")
        return Run(seconds - (parallel_seconds(self.log) if serial_probe else 0), memory, written)

    def measure(self, comparison: Comparison) -> dict[str, Result | BenchError]:
        """The commands take turns, so that a slow spell of the machine falls on all of them."""
        unfinished: dict[str, list[Run]] = {name: [] for name in comparison.commands}
        outcomes: dict[str, Result | BenchError] = {}
        while unfinished:
            for name, runs in unfinished.items():
                try:
                    pictures = comparison.pictures_of.get(name, comparison.pictures)
                    runs.append(self.run(comparison.commands[name], pictures, comparison.serial_probe))
                    if len(runs) >= self.runs and sum(run.seconds for run in runs) >= LEAST_SECONDS:
                        outcomes[name] = summarize(runs)
                except BenchError as error:
                    outcomes[name] = error
            unfinished = {name: runs for name, runs in unfinished.items() if name not in outcomes}
        return outcomes
