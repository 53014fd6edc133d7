"""Reads the 8-bit PNGs that LDView and brickshot write, and measures what they show."""
import struct
import zlib
from dataclasses import dataclass
from pathlib import Path

# Just under the alpha of LDView's clear parts, 110.
HALF_COVERED = 100


def paeth(left: int, above: int, corner: int) -> int:
    guess = left + above - corner
    return min((left, above, corner), key=lambda value: abs(guess - value))


def unfiltered(kind: int, row: bytes, above: bytes, channels: int) -> bytes:
    if kind == 0:
        return row
    result, above = bytearray(channels), bytes(channels) + above
    for index, byte in enumerate(row):
        left, up = result[index], above[index + channels]
        guess = left if kind == 1 else up if kind == 2 else (left + up) // 2 if kind == 3 else \
            left if up == above[index] else paeth(left, up, above[index])
        result.append((byte + guess) & 255)
    return bytes(result[channels:])


@dataclass
class Picture:
    size: tuple[int, int]
    channels: int
    rows: list[bytes]

    @staticmethod
    def read(path: Path) -> "Picture":
        data, position, stream = path.read_bytes(), 8, b""
        width, height, depth, color_type, interlaced = struct.unpack_from(">IIBBxxB", data, 16)
        if depth != 8 or color_type not in (2, 6) or interlaced:
            raise ValueError(f"{path} is not a plain RGB or RGBA PNG")
        while position < len(data):
            length, kind = struct.unpack_from(">I4s", data, position)
            if kind == b"IDAT":
                stream += data[position + 8:position + 8 + length]
            position += 12 + length
        channels = 3 if color_type == 2 else 4
        raw, stride, rows = zlib.decompress(stream), 1 + width * channels, [bytes(width * channels)]
        for start in range(0, len(raw), stride):
            rows.append(unfiltered(raw[start], raw[start + 1:start + stride], rows[-1], channels))
        return Picture((width, height), channels, rows[1:])

    def pixel(self, x: int, y: int) -> tuple[int, ...]:
        return (*self.rows[y][x * self.channels:(x + 1) * self.channels], 255)[:4]

    def outline(self, least_alpha: int = 1) -> list[int]:
        """A row's bit x is set where alpha is so high; in an opaque picture, where it differs from the corner."""
        bits = bytes.maketrans(bytes(range(256)), b"0" * least_alpha + b"1" * (256 - least_alpha))
        if self.channels == 4 and any(min(row[3::4]) < 255 for row in self.rows):
            return [int(row[3::4].translate(bits)[::-1], 2) for row in self.rows]
        corner, step = self.rows[0][:self.channels], self.channels
        return [sum(1 << x for x in range(self.size[0]) if row[x * step:(x + 1) * step] != corner) for row in self.rows]

    def box(self) -> tuple[int, int, int, int] | None:
        """Left, top, right and bottom of the outline, the last two exclusive."""
        drawn = {y: row for y, row in enumerate(self.outline()) if row}
        if not drawn:
            return None
        return (min((row & -row).bit_length() for row in drawn.values()) - 1, min(drawn),
                max(row.bit_length() for row in drawn.values()), max(drawn) + 1)


def overlap(a: Picture, b: Picture) -> float:
    """The outlines' intersection over their union, of pixels that are about half covered or more.

    Cropping hides where a picture lay, so one that is smaller is laid within the other where it agrees best.
    """
    first, second = a.outline(HALF_COVERED), b.outline(HALF_COVERED)
    areas = sum(row.bit_count() for row in first + second)

    def shifts(axis: int) -> range:
        gap = b.size[axis] - a.size[axis]
        return range(min(gap, 0), max(gap, 0) + 1)

    def shared(right: int, down: int) -> int:
        pairs = zip(first[max(-down, 0):], second[max(down, 0):])
        return sum((x << max(right, 0) & y << max(-right, 0)).bit_count() for x, y in pairs)
    most = max(shared(right, down) for right in shifts(0) for down in shifts(1))
    return most / (areas - most) if areas else 0
