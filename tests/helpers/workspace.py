"""A test case with a folder of its own, in which it writes small pictures and runs the program."""

import os
import struct
import subprocess
import tempfile
import unittest
import zlib
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = os.path.abspath(os.environ.get("BRICKSHOT", ROOT / "build" / "brickshot"))
CLEAR, GRAY, RED, GREEN = (0, 0, 0, 0), (90, 90, 90, 255), (200, 0, 0, 255), (0, 160, 0, 255)


def png_chunk(kind, data):
    return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))


def square_png(dots=0, dot=RED, size=(20, 20), level=6):
    """A grey square of 10x10 at 5,5 on a clear canvas, whose first `dots` pixels are of another colour."""
    def pixel(x, y):
        if not (5 <= x < 15 and 5 <= y < 15):
            return CLEAR
        return dot if (y - 5) * 10 + x - 5 < dots else GRAY
    rows = b"".join(b"\0" + b"".join(bytes(pixel(x, y)) for x in range(size[0])) for y in range(size[1]))
    return (b"\x89PNG\r\n\x1a\n" + png_chunk(b"IHDR", struct.pack(">IIBBBBB", *size, 8, 6, 0, 0, 0))
            + png_chunk(b"IDAT", zlib.compress(rows, level)) + png_chunk(b"IEND", b""))


class Workspace(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def write(self, name, content):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    def read(self, name):
        return (self.folder / name).read_bytes()

    def files_in(self, name):
        top = self.folder / name
        return sorted(str(path.relative_to(top)) for path in top.rglob("*") if path.is_file())

    def brickshot(self, *arguments, status, stdin=b""):
        """Runs the program in the folder, checks its exit status, and returns what it wrote to stdout and stderr."""
        environment = {name: value for name, value in os.environ.items() if name != "LDRAWDIR"}
        result = subprocess.run([PROGRAM, *arguments], cwd=self.folder, env=environment, input=stdin,
                                capture_output=True, timeout=300)
        out, err = (stream.decode(errors="replace") for stream in (result.stdout, result.stderr))
        self.assertEqual(result.returncode, status, out + err)
        return out, err
