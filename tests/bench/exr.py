"""Reads the OpenEXR files that Lightwarp and Blender write: scan lines of floats, ZIP-compressed."""

import struct
import zlib
from itertools import accumulate
from pathlib import Path

ZIP, ZIP_LINES = b"\x03", 16
FORMATS = {1: "e", 2: "f"}


def read_header(data: bytes) -> tuple[dict[str, bytes], int]:
    """The attributes, and where they end."""
    attributes, at = {}, 8
    while data[at]:
        name, kind, _ = data[at:at + 520].split(b"\0", 2)
        at += len(name) + len(kind) + 6
        size, = struct.unpack_from("<i", data, at - 4)
        attributes[name.decode()] = data[at:at + size]
        at += size
    return attributes, at + 1


def channel_formats(listing: bytes) -> dict[str, str]:
    formats = {}
    while listing[0]:
        name, listing = listing.split(b"\0", 1)
        formats[name.decode()] = FORMATS[listing[0]]
        listing = listing[16:]
    return formats


def inflate(block: bytes) -> bytes:
    """Under the compression are differences, of the even bytes and then the odd ones."""
    halves = bytes(accumulate(zlib.decompress(block), lambda last, step: (last + step - 128) % 256))
    out = bytearray(len(halves))
    out[0::2], out[1::2] = halves[:len(halves) // 2], halves[len(halves) // 2:]
    return bytes(out)


def read(path: Path) -> dict[str, list[float]]:
    """Each channel's values, row by row from the top."""
    data = path.read_bytes()
    attributes, table = read_header(data)
    if attributes["compression"] != ZIP:
        raise ValueError(f"{path} is not ZIP-compressed")
    left, top, right, bottom = struct.unpack("<4i", attributes["dataWindow"])
    rows = {name: struct.Struct(f"<{right - left + 1}{code}")
            for name, code in channel_formats(attributes["channels"]).items()}
    line_size = sum(row.size for row in rows.values())
    channels: dict[str, list[float]] = {name: [] for name in rows}
    for offset in struct.unpack_from(f"<{(bottom - top) // ZIP_LINES + 1}Q", data, table):
        first, size = struct.unpack_from("<2i", data, offset)
        lines = min(ZIP_LINES, bottom - first + 1)
        block = data[offset + 8:offset + 8 + size]
        block, at = block if size == lines * line_size else inflate(block), 0
        for name in list(rows) * lines:
            channels[name] += rows[name].unpack_from(block, at)
            at += rows[name].size
    return channels
