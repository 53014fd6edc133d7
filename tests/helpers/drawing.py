"""A workspace for the commands that draw, and readers of what they write that share no code with the program."""

import ast
import json
import struct
import subprocess
import zlib

from workspace import PROGRAM, ROOT, Workspace

LIBRARY = str(ROOT / "scenes" / "ldraw")


def placed(part, color=16, x=0, y=0, z=0):
    return f"1 {color} {x} {y} {z} 1 0 0 0 1 0 0 0 1 {part}\n"


def paeth(left, up, corner):
    return min((left, up, corner), key=lambda value: abs(left + up - corner - value))


def read_png(data):
    """Rows of pixels, each a tuple of channels, from an 8-bit RGBA or a 16-bit grey file."""
    width, height, depth, color = struct.unpack_from(">IIBB", data, 16)
    layout = {(8, 6): "4B", (16, 0): ">H"}[depth, color]
    packed, at, kind = b"", 8, b""
    while kind != b"IEND":
        length, kind = struct.unpack_from(">I4s", data, at)
        packed += data[at + 8:at + 8 + length] if kind == b"IDAT" else b""
        at += length + 12
    step = struct.calcsize(layout)
    raw, stride = zlib.decompress(packed), width * step + 1
    rows, above = [], bytes(stride - 1 + step)
    for y in range(height):
        method, row = raw[y * stride], bytearray(step) + raw[y * stride + 1:(y + 1) * stride]
        for x in range(step, len(row)):
            left, up, corner = row[x - step], above[x], above[x - step]
            guess = paeth(left, up, corner) if method == 4 else (0, left, up, (left + up) // 2)[method]
            row[x] = (row[x] + guess) % 256
        rows.append(list(struct.iter_unpack(layout, row[step:])))
        above = row
    return rows


def png_size(data):
    assert data.startswith(b"\x89PNG") and data.endswith(b"IEND\xaeB`\x82"), "not a whole PNG"
    return struct.unpack_from(">II", data, 16)


def read_npy(data):
    """Rows of pixels, each a tuple of channels."""
    assert data.startswith(b"\x93NUMPY\x01\x00")
    start = 10 + struct.unpack_from("<H", data, 8)[0]
    header = ast.literal_eval(data[10:start].decode())
    assert start % 64 == 0 and not header["fortran_order"]
    height, width, channels = (*header["shape"], 1)[:3]
    pixels = list(struct.iter_unpack("<" + {"<f4": "f", "<u4": "I"}[header["descr"]] * channels, data[start:]))
    assert len(pixels) == width * height
    return [pixels[y * width:(y + 1) * width] for y in range(height)]


def shape_of(value):
    """The keys and types in a JSON value, without its figures."""
    if isinstance(value, dict):
        return {key: shape_of(item) for key, item in value.items()}
    if isinstance(value, list):
        return [shape_of(item) for item in value]
    return "number" if type(value) in (int, float) else type(value).__name__


class Drawing(Workspace):
    def draw(self, command, *arguments, status=0, stdin=b""):
        return self.brickshot(command, "--library", LIBRARY, *arguments, status=status, stdin=stdin)

    def start(self, command, *arguments, **settings):
        process = subprocess.Popen([PROGRAM, command, "--library", LIBRARY, *arguments], cwd=self.folder,
                                   **{"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **settings})
        self.addCleanup(process.__exit__, None, None, None)
        self.addCleanup(process.kill)
        return process

    def rendered(self, *arguments, stdin=b""):
        """The bytes that `render` sends to standard output."""
        process = self.start("render", *arguments, "-o", "-", stdin=subprocess.PIPE)
        out, err = process.communicate(stdin)
        self.assertEqual(process.returncode, 0, err)
        return out

    def json_lines(self, name):
        return [json.loads(line) for line in self.read(name).splitlines()]

    def contents_of(self, folder):
        return {name: self.read(f"{folder}/{name}") for name in self.files_in(folder)}
