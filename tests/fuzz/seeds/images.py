"""Small images, and VTF files of every version and pixel format."""
import struct
import zlib

# Bytes in a texel, or in a block of 4 x 4 for the compressed formats, by VTF's format number.
TEXEL_SIZES = {0: 4, 2: 3, 4: 2, 5: 1, 9: 3, 21: 2, 24: 8, 25: 8}
BLOCK_SIZES = {13: 8, 14: 16, 15: 16}


def noise(size: int) -> bytes:
    return bytes(i * 73 % 251 for i in range(size))


def png() -> bytes:
    def chunk(body: bytes) -> bytes:
        return struct.pack(">I", len(body) - 4) + body + struct.pack(">I", zlib.crc32(body))

    return (b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR" + struct.pack(">2I5B", 2, 2, 8, 6, 0, 0, 0))
            + chunk(b"IDAT" + zlib.compress(2 * (b"\0" + noise(8)))) + chunk(b"IEND"))


def pfm() -> bytes:
    return b"PF\n4 2\n-1\n" + struct.pack("<24f", *range(24))


def level_size(pixel_format: int, width: int, height: int) -> int:
    if pixel_format in BLOCK_SIZES:
        return (width + 3) // 4 * ((height + 3) // 4) * BLOCK_SIZES[pixel_format]
    return width * height * TEXEL_SIZES[pixel_format]


def vtf(minor: int, pixel_format: int, faces: int = 1) -> bytes:
    """6 x 4 texels in two mips, after a thumbnail."""
    header_size = 64 if minor < 2 else 80 if minor == 2 else 96
    header = struct.pack("<4s3I2HI2H24xIBI2BH", b"VTF", 7, minor, header_size, 6, 4,
                         0x4000 if faces > 1 else 0, 1, 0, pixel_format, 2, 13, 4, 4, 1)
    resources = struct.pack("<3xI8x4I", 2, 0x01, header_size, 0x30, header_size + 8)
    levels = level_size(pixel_format, 3, 2) + level_size(pixel_format, 6, 4)
    return (header + resources)[:header_size] + noise(8 + faces * levels)


def vtf_seeds() -> dict[str, bytes]:
    formats = [*TEXEL_SIZES, *BLOCK_SIZES]
    seeds = {f"format_{number}": vtf(i % 6, number) for i, number in enumerate(formats)}
    return seeds | {"cube": vtf(5, 13, faces=6), "sphere_map": vtf(1, 5, faces=7)}
