"""The program, the library and the scratch folder that a run works with."""
import contextlib
import os
import re
import shutil
import subprocess
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


def installed(name: str) -> str:
    path = shutil.which(name, path=os.environ["PATH"] + ":/usr/sbin")
    if path is None:
        sys.exit(f"{name} is missing; install the package of that name")
    return path


@dataclass
class Server:
    process: subprocess.Popen[str]
    port: int

    def memory_mib(self, field: str = "VmRSS") -> float:
        status = Path(f"/proc/{self.process.pid}/status").read_text()
        return int(re.findall(rf"{field}:\s+(\d+)", status)[0]) / 1024

    def stop(self) -> bool:
        self.process.terminate()
        return self.process.wait() == 0


@dataclass
class Bench:
    program: Path
    library: Path
    folder: Path

    def command(self, name: str, *arguments: str) -> list[str]:
        return [str(self.program), name, "--library", str(self.library), *arguments]

    def parts(self, count: int) -> list[str]:
        """About so many, spread evenly over the library."""
        names = sorted(path.stem for path in (self.library / "parts").glob("*.dat"))
        return names[::max(1, len(names) // count)]

    @contextlib.contextmanager
    def serve(self, *flags: str, log: str = "server.log") -> Iterator[Server]:
        command = self.command("serve", "--port=0", *flags)
        with (self.folder / log).open("w") as log_file, \
                subprocess.Popen(command, stdout=subprocess.PIPE, stderr=log_file, text=True) as process:
            try:
                announcement = process.stdout.readline() if process.stdout else ""
                if not announcement:
                    sys.exit((self.folder / log).read_text())
                yield Server(process, int(announcement.rpartition(":")[2]))
            finally:
                process.kill()
