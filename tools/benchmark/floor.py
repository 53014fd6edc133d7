"""A workload's floor: the time to read the files that it reads, and to encode and write the pictures that it writes."""
import os
import re
import statistics
import subprocess
from pathlib import Path

from benchmark.timing import Command, Stopwatch

RUNS = 5


def files_read(command: Command, stopwatch: Stopwatch) -> set[str]:
    """Runs the command under strace. Archives are left out, since only a sliver of one is read."""
    trace = stopwatch.log.with_name("trace")
    stopwatch.run(["strace", "-f", "-qq", "-y", "-e", "trace=read,pread64", "-o", str(trace), *command], pictures=1)
    paths = re.findall(r"read(?:64)?\(\d+<(/[^>]*)>", trace.read_text(errors="surrogateescape"))
    of_the_system = re.compile(r"^/(proc|sys|etc|dev)/|\.so(\.\d+)*$|\.zip$")
    return {path for path in paths if os.path.isfile(path) and not of_the_system.search(path)}


def floor_seconds(command: Command, stopwatch: Stopwatch) -> float:
    """Starting and ending the process is no part of it."""
    listing = stopwatch.log.with_name("inputs")
    listing.write_bytes(b"".join(os.fsencode(path) + b"\n" for path in sorted(files_read(command, stopwatch))))
    measure = [str(Path(command[0]).absolute().with_name("brickshot-floor")), str(listing), str(stopwatch.out)]
    return statistics.median(float(subprocess.check_output(measure)) for _ in range(RUNS))
