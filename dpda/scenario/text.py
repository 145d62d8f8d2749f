"""The one place where a user's file becomes text, however it was saved."""

import codecs
import re
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from dpda.errors import InputError
from dpda.scenario import limits
from dpda.scenario.faults import printable, quote

_MARKS = {  # UTF-32's begin with UTF-16's, so they come first
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_NOT_TEXT = {
    b"PK\x03\x04": "a workbook or a zip archive; save the sheet as CSV, or unpack the archive",
    b"\xd0\xcf\x11\xe0": "an old or encrypted Office document; save it as .xlsx or CSV",
    b"\x1f\x8b": "compressed; unpack it first",
}
_DECLARED = re.compile(rb"""\s*(?:<\?xml[^>]*|(?:#.*\n)?#.*)coding\s*[=:]\s*["']?([\w.-]+)""")
# Other alphabets, read as Western, come out as runs of accents or as symbols inside words.
_NOT_WESTERN = re.compile(r"[À-ÿ]{4}|[£¥¦¨¯³¹¼½¾Ÿ][a-zß-ÿ]|[a-zß-ÿ][£¥¦¨¯¹¼¾¿Ÿ]|\ufffd")
# Japanese, Korean and Chinese often show neither. But each of their characters takes two bytes, in
# patterns that a whole Western file rarely fits.
_EAST_ASIAN = ("cp932", "euc-kr", "gb2312", "big5")
_CJK = r"[\u3041-\u30ff\u4e00-\u9fff\uac00-\ud7a3]"
_CJK_WORD = re.compile(rf"(?<![A-Za-z]){_CJK}(?![a-z])|{_CJK}{{2}}(?![a-z])|[\uff66-\uff9f]{{3}}")
_ACCENTED_WORD = re.compile(r"(?<=[A-Za-z])[À-ÿ]{1,2}|[À-ÿ]{1,2}(?=[a-z])")
_UTF8_ACCENT = re.compile(rb"[a-z]\xc3[\xa0-\xbf]|\xc3[\x80-\xbf][a-z]")
_HINT = "save it as UTF-8, or start it with a line such as `# encoding: cp1251`"


class Text(NamedTuple):
    content: str
    assumption: str | None = None
    """What had to be assumed about the encoding, for the user to see."""


def read_text(path: Path, encoding: str | None = None, remedy: str = _HINT) -> Text:
    """`encoding` serves a file that is not Unicode; `remedy` tells the user how to give it."""
    origin = printable(str(path), 400)
    try:
        with path.open("rb") as file:
            # In pieces: one large read would reserve the whole limit, for any file.
            content = bytearray()
            while piece := file.read(2**20):
                content += piece
                if len(content) > limits.FILE_BYTES:
                    most = limits.FILE_BYTES >> 20
                    raise InputError(f"{origin}: larger than the limit of {most} MiB")
    except OSError as error:
        raise InputError(f"{origin}: cannot be read: {error.strerror}") from None
    for signature, kind in _NOT_TEXT.items():
        if content.startswith(signature):
            raise InputError(f"{origin}: is not text, but {kind}")
    text, assumption = _decode(bytes(content), encoding, origin, remedy)
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    text = text.lstrip("\ufeff").removesuffix("\x1a")
    if "\0" in text:
        raise InputError(f"{origin}:{line_at(text, text.index(chr(0)))}: is not text: holds a NUL")
    return Text(text, assumption)


def line_at(text: str, offset: int) -> int:
    return text.count("\n", 0, offset) + 1


def _decode(content: bytes, encoding: str | None, origin: str, remedy: str) -> Text:
    if unicode := _unicode_form(content):
        encoding, remedy = unicode, "it is damaged, or mixes encodings"
    else:
        try:
            return Text(content.decode("utf-8"))
        except UnicodeDecodeError:
            declared = _DECLARED.match(content[:400])
            encoding = encoding or (declared[1].decode() if declared else None)
    if encoding is None and _UTF8_ACCENT.search(content):
        encoding, remedy = "utf-8", f"it seems to mix encodings; {remedy}"
    if encoding is None:
        return _as_western(content, origin, remedy)
    try:
        return Text(content.decode(encoding))
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise InputError(f"{origin}:{line}: is not valid {encoding}; {remedy}") from None
    except (LookupError, ValueError):
        raise InputError(f"{origin}: unknown encoding {quote(encoding)}") from None


def _unicode_form(content: bytes) -> str | None:
    """The encoding that a byte-order mark shows or, without one, the zero bytes of UTF-16."""
    for mark, encoding in _MARKS.items():
        if content.startswith(mark):
            return encoding
    even, odd = content[0:400:2].count(0), content[1:400:2].count(0)
    if max(even, odd) > 4 * min(even, odd) + 2:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _as_western(content: bytes, origin: str, remedy: str) -> Text:
    """No code page marks its files. The commonest is taken only if the result looks like words."""
    text = content.decode("cp1252", errors="replace")
    doubt = _NOT_WESTERN.search(text)
    first = doubt or re.search(r"[^\0-\x7f]", text)
    offset = first.start() if first else 0
    around = text[max(0, offset - 15) : offset].split("\n")[-1] + text[offset : offset + 15]
    line, sample = line_at(text, offset), quote(around.split("\n")[0].strip())
    readings = () if _ACCENTED_WORD.sub("", text).isascii() else _east_asian_readings(content)
    others = [f"as {name} {quote(word)}" for name, word in readings]
    if doubt or others:
        raise InputError(
            f"{origin}:{line}: the encoding is unclear: it is not UTF-8, "
            f"and as Windows-1252 it reads {', '.join([sample, *others])}; {remedy}"
        )
    return Text(text, f"the encoding is Windows-1252 (line {line}: {sample}); if not, {remedy}")


def _east_asian_readings(content: bytes) -> Iterator[tuple[str, str]]:
    """Each code page in which the file is valid and has a word, with the first such word."""
    for encoding in _EAST_ASIAN:
        with suppress(UnicodeDecodeError):
            if word := _CJK_WORD.search(text := content.decode(encoding)):
                yield encoding, re.split(r"[\0-\x7f]", text[word.start() :][:15])[0]
