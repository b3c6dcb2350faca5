"""Bake files of scenes.BAKED, from docs/bake-file.md. The harness adds hashes and the checksum."""
import struct

from images import noise

PROBE_TEXELS = 131040


def words(*numbers: int) -> bytes:
    return struct.pack(f"<{len(numbers)}I", *numbers)


def floats(*numbers: float) -> bytes:
    return struct.pack(f"<{len(numbers)}f", *numbers)


def chunk(tag: bytes, data: bytes, flags: int = 1, left_out: int = 0) -> bytes:
    return tag + struct.pack("<IQ", flags, len(data) + left_out) + data


def mesh(sides: int) -> bytes:
    """The square has no normals, and so a vertex for each corner."""
    count = 6 * sides
    return (words(1, count, count, 6) + words(*range(6)) * sides + floats(0.25, 0.75, 0) * count
            + words(*range(count)))


def volume(counts: tuple[int, int, int]) -> bytes:
    samples = [floats(x, y, z) + floats(*range(18)) + noise(216) + words(1)
               for z in range(counts[2]) for y in range(counts[1]) for x in range(counts[0])]
    return floats(0, 0, 0, 1, 1, 1) + words(*counts) + b"".join(samples)


def light(size: int, is_sun: int) -> bytes:
    return words(size, is_sun) + floats(0, 2, 0, 1, 0, 0, 0, 0, 1, 0, -1, 0, *range(size * size))


def bake(sides: int, counts: tuple[int, int, int], light_size: int, probes: int) -> bytes:
    left_out = probes * 4 * PROBE_TEXELS
    chunks = (chunk(b"INFO", bytes(40) + words(16, 4, 0)) + chunk(b"MESH", mesh(sides))
              + chunk(b"LMAP", words(2, 2, 1) + floats(0.5) + noise(64))
              + chunk(b"NEXT", b"news", flags=0) + chunk(b"VOLU", volume(counts))
              + chunk(b"LITE", words(2) + light(light_size, 1) + light(light_size, 0))
              + chunk(b"PROB", words(probes) + probes * floats(0, 1, 0, 1), left_out=left_out))
    return b"\x89LWBAKE\n" + struct.pack("<IQ", 1, 20 + len(chunks) + left_out + 8) + chunks


def bake_seeds() -> dict[str, bytes]:
    return {"bare": bake(1, (0, 0, 0), 0, 0), "small": bake(2, (2, 1, 1), 2, 0),
            "cell": bake(1, (2, 2, 2), 4, 0), "probe": bake(1, (1, 1, 1), 1, 1)}


def checkpoint_seeds() -> dict[str, bytes]:
    """Changes, as run_checkpoint.c reads them: here, to the first word that each loop gives.

    That also puts walls where a luxel has no neighbour.
    """
    return {"each_loop": b"".join(struct.pack("<BBHf", loop, 0, 0, 0.5) for loop in range(16))}
