"""From a file's bytes to UTF-8 with plain line ends."""

import codecs
import re
from collections.abc import Iterator
from itertools import chain

from data.messages import DataError

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_STRAY = re.compile("[\udc80-\udcff]")
_STRAY_RUN = re.compile("[\udc80-\udcff]{3}")


def transcode(blocks: Iterator[bytes], encoding: str | None) -> Iterator[bytes]:
    """Recode UTF-16, UTF-32 or a named encoding to UTF-8, and make every line end a line feed.

    Other bytes pass unchecked, for speed: `decode` settles them where text is needed.
    """
    first = next(blocks, b"")
    encoding = encoding or _wide_encoding(first)
    blocks = chain([first], blocks)
    for position, block in enumerate(_recode(blocks, encoding) if encoding else blocks):
        if position == 0:
            block = block.removeprefix(codecs.BOM_UTF8)
        yield block.replace(b"\r\n", b"\n").replace(b"\r", b"\n") if b"\r" in block else block


def decode(lines: bytes) -> tuple[str, bool]:
    """Decode whole lines as UTF-8, taking other bytes as Windows-1252; also say if any were."""
    try:
        return lines.decode(), False
    except UnicodeDecodeError:
        text = lines.decode(errors="surrogateescape")
    # Western text has no runs of accented letters; other scripts' code pages have little else.
    if _STRAY_RUN.search(text):
        raise DataError(
            "The file is not text in UTF-8, UTF-16 or Windows-1252. "
            "If it is a table, save it as UTF-8 or use --encoding."
        )
    for stray in set(_STRAY.findall(text)):
        text = text.replace(stray, bytes([ord(stray) - 0xDC00]).decode("cp1252", "replace"))
    return text, True


def _wide_encoding(first: bytes) -> str | None:
    for mark, name in _MARKS.items():
        if first.startswith(mark):
            return name
    even, odd = first[0:200:2].count(0), first[1:200:2].count(0)
    if max(even, odd) > len(first[:200]) // 3 and not min(even, odd):
        return "utf-16-be" if even else "utf-16-le"
    return None


def _recode(blocks: Iterator[bytes], encoding: str) -> Iterator[bytes]:
    try:
        "a".encode(encoding)  # refuses codecs that are not for text
        decoder = codecs.getincrementaldecoder(encoding)()
        for block in blocks:
            yield decoder.decode(block).encode()
        yield decoder.decode(b"", final=True).encode()
    except (LookupError, UnicodeError):
        raise DataError(
            "The file is cut off, or is not in the encoding {encoding}. "
            "Download it again, or name its encoding with --encoding.",
            encoding=encoding,
        ) from None
