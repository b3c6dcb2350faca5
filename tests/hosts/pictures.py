"""Reads the pictures that the programs write, with the standard library alone."""

import struct
import zlib
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True, repr=False)
class Picture:
    """8-bit RGB, top row first."""

    width: int
    rows: tuple[bytes, ...]

    @property
    def size(self) -> tuple[int, int]:
        return self.width, len(self.rows)

    def pixel(self, x: int, y: int) -> tuple[int, ...]:
        return tuple(self.rows[y][3 * x:3 * x + 3])

    def crop(self, x: int, y: int, width: int, height: int) -> "Picture":
        return Picture(width, tuple(row[3 * x:3 * (x + width)] for row in self.rows[y:y + height]))

    def mean(self) -> float:
        return sum(map(sum, self.rows)) / (3 * self.width * len(self.rows))

    def difference(self, other: "Picture") -> float:
        """The mean absolute difference, in levels of 255."""
        pairs = zip(b"".join(self.rows), b"".join(other.rows), strict=True)
        return sum(abs(a - b) for a, b in pairs) / (3 * self.width * len(self.rows))

    def find(self, part: "Picture") -> tuple[int, int] | None:
        for y in range(len(self.rows) - len(part.rows) + 1):
            for x in range(self.width - part.width + 1):
                if self.rows[y].startswith(part.rows[0], 3 * x) and \
                        self.crop(x, y, *part.size) == part:
                    return x, y
        return None


def to_rgb(row: bytes, stride: int, order: tuple[int, int, int] = (0, 1, 2)) -> bytes:
    rgb = bytearray(len(row) // stride * 3)
    for channel, source in enumerate(order):
        rgb[channel::3] = row[source::stride]
    return bytes(rgb)


def predict(method: int, left: int, up: int, corner: int) -> int:
    if method == 4:
        return min((left, up, corner), key=lambda value: abs(left + up - corner - value))
    return (0, left, up, (left + up) // 2)[method]


def read_png(path: Path) -> Picture:
    data = path.read_bytes()
    width, height, depth, colour_type = struct.unpack_from(">IIBB", data, 16)
    assert data.startswith(b"\x89PNG") and depth == 8
    stride = {2: 3, 6: 4}[colour_type]
    packed, at = b"", 8
    while at < len(data):
        length, kind = struct.unpack_from(">I4s", data, at)
        packed += data[at + 8:at + 8 + length] if kind == b"IDAT" else b""
        at += length + 12
    raw, line = zlib.decompress(packed), width * stride + 1
    rows, above = [], bytearray(line - 1 + stride)
    for start in range(0, height * line, line):
        row = bytearray(stride) + raw[start + 1:start + line]
        for i in range(stride, len(row)):
            guess = predict(raw[start], row[i - stride], above[i], above[i - stride])
            row[i] = (row[i] + guess) % 256
        rows.append(to_rgb(bytes(row[stride:]), stride))
        above = row
    return Picture(width, tuple(rows))


def read_pfm_pixel(path: Path, x: int, y: int) -> tuple[float, ...]:
    """y counts from the bottom, as the format does."""
    magic, size, scale, data = path.read_bytes().split(b"\n", 3)
    assert magic == b"PF" and float(scale) < 0
    return struct.unpack_from("<3f", data, 12 * (y * int(size.split()[0]) + x))


def read_xwd(path: Path) -> Picture:
    """A 24-bit screen as Xvfb keeps it."""
    data = path.read_bytes()
    header = struct.unpack_from(">25I", data)
    width, height, line, start = header[4], header[5], header[12], header[0] + 12 * header[19]
    return Picture(width, tuple(to_rgb(data[at:at + 4 * width], 4, (2, 1, 0))
                                for at in range(start, start + height * line, line)))
