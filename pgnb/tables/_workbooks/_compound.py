"""The container of an xls workbook, after Microsoft, [MS-CFB]: Compound File Binary File Format."""

import struct
from collections.abc import Sequence

_END = 0xFFFFFFFA  # and above: no sector


def _numbers(data: bytes) -> Sequence[int]:
    return struct.unpack_from(f"<{len(data) // 4}I", data)


def _chain(data: bytes | memoryview, size: int, links: Sequence[int], sector: int) -> bytes:
    """Linked sectors, which can be no more than there are."""
    pieces: list[bytes | memoryview] = []
    while sector < _END:
        if len(pieces) * size > len(data):
            raise ValueError("its sectors run in a circle")
        pieces.append(data[sector * size : (sector + 1) * size])
        sector = links[sector]
    return b"".join(pieces)


def _streams(entries: bytes) -> dict[str, tuple[int, int]]:
    """The first sector and length of each stream at the top level. An embedded workbook lies deeper."""
    streams, seen, waiting = {}, set(), list(struct.unpack_from("<I", entries, 76))
    while waiting:
        if (entry := waiting.pop()) < _END and entry not in seen:
            seen.add(entry)
            name, left, right, first, length = struct.unpack_from("<64s4xII40xII", entries, 128 * entry)
            streams[name.decode("utf-16-le", "replace").partition("\0")[0].lower()] = first, length
            waiting += left, right
    return streams


def workbook_stream(data: bytes) -> bytes:
    (shift,) = struct.unpack_from("<H", data, 30)
    tables, directory, _, cutoff, small_table, _, more = struct.unpack_from("<7I", data, 44)
    if shift not in (9, 12):
        raise ValueError("its sectors have an unknown size")
    size = 1 << shift
    body = memoryview(data)[size:]
    needed = min(tables, len(body) // size // (size // 4) + 1)
    places = list(_numbers(data[76:512]))
    while len(places) < needed:
        *further, more = _numbers(bytes(body[more * size : (more + 1) * size]))
        places += further or [_END]
    links = _numbers(b"".join(body[place * size : (place + 1) * size] for place in places[:needed]))
    entries = _chain(body, size, links, directory)
    streams = _streams(entries)
    if not streams.keys() & {"workbook", "book"}:
        raise ValueError("it has a password, or holds no sheets")
    first, length = streams.get("workbook") or streams["book"]
    if length >= cutoff:
        return _chain(body, size, links, first)[:length]
    small = _chain(body, size, links, struct.unpack_from("<I", entries, 116)[0])
    return _chain(small, 64, _numbers(_chain(body, size, links, small_table)), first)[:length]
