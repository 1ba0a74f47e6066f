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
_STRAY_WEAVE = re.compile("(?:[\udc80-\udcff][@-~]?){4}")  # characters of two bytes, as in Japanese
_WORD = re.compile(rb"[A-Za-z\x80-\xff]+")
_CODE_PAGES = {"Windows-1252": "cp1252", "CP850": "cp850"}
_WESTERN_WORD = re.compile("[a-záéíóúüñàâãçêôõ]{2,}")
# The byte behind each character, for text that was read as Latin-1 or as Windows-1252.
_BYTES = {c: n for n in range(128, 256) for c in chr(n) + bytes([n]).decode("cp1252", "ignore")}
_TAIL = "[" + "".join(c for c, byte in _BYTES.items() if byte < 0xC0) + "]"
# The UTF-8 of a Latin letter, a punctuation mark or a byte-order mark, read so.
_MISREAD = re.compile(f"[ÂÃ]{_TAIL}|[ÅÆË][’“¡¸½¾†œ]|â[€\x80„‚]{_TAIL}|ï»¿")


def transcode(blocks: Iterator[bytes], encoding: str | None) -> Iterator[bytes]:
    """Recode UTF-16, UTF-32 or a named encoding to UTF-8, and make every line end a line feed.

    Other bytes pass unchecked, for speed: `decode` settles them where text is needed.
    """
    first = next(blocks, b"")
    encoding = encoding or _wide_encoding(first)
    blocks = chain([first], blocks)
    after_return = False
    for position, block in enumerate(_recode(blocks, encoding) if encoding else blocks):
        if position == 0:
            block = block.removeprefix(codecs.BOM_UTF8)
        if after_return:  # the two halves of a Windows line end may fall in different blocks
            block = block.removeprefix(b"\n")
        after_return = block.endswith(b"\r")
        yield block.replace(b"\r\n", b"\n").replace(b"\r", b"\n") if b"\r" in block else block


def decode(lines: bytes, usual: str | None = None) -> tuple[str, str | None]:
    """Decode whole lines as UTF-8, and name the code page of any bytes that are not.

    It is the one in which more words are spelled as in Spanish or Portuguese; in a tie, `usual`.
    """
    try:
        return lines.decode(), None
    except UnicodeDecodeError:
        text = lines.decode(errors="surrogateescape")
    # A no-break space in Windows is an á in DOS, so at either end of a word it tells nothing.
    words = {word.strip(b"\xa0") for word in set(_WORD.findall(lines))}
    words = {word for word in words if not word.isascii()}
    page = max(_CODE_PAGES, key=lambda name: (_well_spelled(words, name), name == usual))
    # Western text has no runs of accented letters; other scripts' code pages have little else.
    if _STRAY_RUN.search(text) or (not _well_spelled(words, page) and _STRAY_WEAVE.search(text)):
        raise DataError(
            "The file is not text in UTF-8, UTF-16, Windows-1252 or code page 850. "
            "If it is a table, save it as UTF-8 or use --encoding."
        )
    for stray in set(_STRAY.findall(text)):
        letter = bytes([ord(stray) - 0xDC00]).decode(_CODE_PAGES[page], "replace")
        text = text.replace(stray, letter)
    return text, page


def mend_misread(text: str) -> str:
    """Undo the reading of UTF-8 in a code page, once or twice over: `CÃ³rdoba` is Córdoba."""
    for _ in range(2):
        if not any(mark in text for mark in "ÂÃâï"):
            break
        text = _MISREAD.sub(lambda found: bytes(map(_BYTES.__getitem__, found[0])).decode(), text)
    return text


def _well_spelled(words: set[bytes], page: str) -> int:
    read = (word.decode(_CODE_PAGES[page], "replace") for word in words)
    return sum(
        bool(_WESTERN_WORD.fullmatch(word.lower())) and (word.isupper() or word[1:].islower())
        for word in read
    )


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
