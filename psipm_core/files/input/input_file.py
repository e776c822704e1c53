"""A file that is being read: its bytes, decoded text, size limits and error messages."""

import gzip
import io
import os
import zlib
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice
from pathlib import Path, PurePath
from typing import IO, SupportsInt

from psipm_core.errors import InputError
from psipm_core.files.input.encoding import decode, is_doubtful
from psipm_core.messages import Message, Remedy

HEAD_CHARACTERS, HEAD_LINES = 200_000, 300  # how much of a file the tests of its format look at
MAX_COMPRESSION_RATIO = 200  # real files stay below this; a zip bomb reaches about 1,000
# Any file may expand to this, whatever its ratio. Text gets less, since it is slower to read.
ALWAYS_ALLOWED_TEXT_BYTES = 2 * 2**20
ALWAYS_ALLOWED_ARRAY_BYTES = 32 * 2**20
ALWAYS_ALLOWED_NODES = 250_000  # a file may declare this many nodes, however few edges it has
MAX_NODES_PER_EDGE = 20  # beyond that number


@dataclass(frozen=True)
class FileLimits:
    """The largest file and graph that may be read."""

    size: int  # bytes, once unpacked
    edges: int  # the same limit applies to nodes

    def max_unpacked_size(self, packed: int, always: int = ALWAYS_ALLOWED_TEXT_BYTES) -> int:
        """The most bytes that a compressed file of `packed` bytes may expand to."""
        return min(self.size, max(always, MAX_COMPRESSION_RATIO * packed))


LIBRARY_LIMITS = FileLimits(size=8 * 2**30, edges=200_000_000)
APP_LIMITS = FileLimits(size=500 * 2**20, edges=2_000_000)

PathOrStream = str | os.PathLike[str] | IO[bytes]


@dataclass(eq=False)
class InputFile:
    """A file's name and content. Gzip is unpacked at once.

    Readers record each routine guess with `note`, and each likely misreading with `warn`.
    """

    name: str
    data: bytes
    limits: FileLimits = LIBRARY_LIMITS
    encoding: str | None = None
    notes: list[str] = field(default_factory=list)
    warnings: list[Message] = field(default_factory=list)

    def __post_init__(self) -> None:
        if self.data.startswith(b"\x1f\x8b"):
            self.data = self._gunzip()
        if len(self.data) > self.limits.size:
            raise self.too_large(self.limits.size)
        if not self.data or self.data.isspace():
            raise self.error("the file is empty")

    @classmethod
    def open(cls, file: PathOrStream, encoding: str | None = None) -> "InputFile":
        if not isinstance(file, str | os.PathLike):
            data: bytes | str = file.read()
            name = PurePath(str(getattr(file, "name", "data"))).name
            return cls(name, data.encode() if isinstance(data, str) else data, encoding=encoding)
        path = Path(file)
        try:
            if path.stat().st_size > LIBRARY_LIMITS.size:
                raise InputError(f"{path.name}: the limit is {LIBRARY_LIMITS.size >> 20:,} MB.")
            return cls(path.name, path.read_bytes(), encoding=encoding)
        except OSError as error:
            raise InputError(f"{path}: cannot be read ({error.strerror}).") from None

    @property
    def suffix(self) -> str:
        return PurePath(self.name.lower().removesuffix(".gz")).suffix

    @cached_property
    def text(self) -> str:
        """The content, with every line ending in a line feed."""
        try:
            text, guessed = decode(self.data, self.encoding)
        except LookupError as error:
            raise self.error(str(error)) from None
        except UnicodeError as error:
            line = self.data.count(b"\n", 0, getattr(error, "start", 0)) + 1
            name = getattr(error, "encoding", self.encoding)
            remedy = Remedy("read it in another encoding", "encoding")
            raise self.error(f"this is not valid {name} text", line, remedy) from None
        if guessed:
            remedy = Remedy("correct names that look wrong", "encoding")
            statement = f"the text is not UTF-8, so it was read as {guessed}."
            if is_doubtful(guessed, self.data):
                self.warn(f"{statement} It has too few words in that script to be sure.", remedy)
            else:
                self.note(statement, remedy)
        text = text.lstrip("\ufeff").rstrip("\x1a\0")
        if "\0" in text:
            cause = "it has a zero byte, so it is not text, and it is in no known binary format"
            raise self.error(cause, text.count("\n", 0, text.index("\0")) + 1)
        return text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text

    @property
    def head(self) -> list[str]:
        """The first lines that are not blank, without the spaces around them."""
        lines = self.text[:HEAD_CHARACTERS].split("\n")
        whole = lines if len(self.text) <= HEAD_CHARACTERS else lines[:-1] or lines
        return list(islice(filter(None, map(str.strip, whole)), HEAD_LINES))

    def error(self, cause: str, where: str | int | None = None, *remedies: Remedy) -> InputError:
        """An error that names this file. `where` is a line number, or text such as "edge 3"."""
        place = f", line {where}" if isinstance(where, int) else f", {where}" if where else ""
        return InputError(
            Message(f"{self.name}{place}: {cause}{'.' * (cause[-1:] not in '.?')}", *remedies)
        )

    def too_large(self, limit: int) -> InputError:
        advice = ". If it is genuine, save it with no compression" * (limit < self.limits.size)
        return self.error(
            f"it unpacks to more than {limit >> 20:,} MB, the limit for this file{advice}"
        )

    def cut_short(self, kind: str) -> InputError:
        """An error for a file that starts as a `kind`, such as "zip archive", but has no end."""
        return self.error(
            f"the {kind} is incomplete: it stops after {len(self.data):,} bytes, before its end. "
            "Download, copy or save it again"
        )

    def note(self, text: str, *remedies: Remedy) -> None:
        self.notes.append(Message(f"{self.name}: {text}", *remedies))

    def warn(self, text: str, *remedies: Remedy) -> None:
        self.warnings.append(Message(f"{self.name}: {text}", *remedies))

    def require_size(self, edges: int, nodes: int = 0) -> None:
        """Refuse a graph that is too large, or that declares far more nodes than edges."""
        for count, what in ((edges, "edges"), (nodes, "nodes")):
            if count > self.limits.edges:
                raise self.error(f"{count:,} {what} are over the limit of {self.limits.edges:,}")
        if nodes > max(ALWAYS_ALLOWED_NODES, MAX_NODES_PER_EDGE * edges):
            raise self.error(f"it declares {nodes:,} nodes, far more than its edges can use")

    def require_plausible_count(self, entries: SupportsInt) -> None:
        """Refuse more matrix entries than a text file of this size could unpack to.

        An entry can take one byte in an array, but takes dozens once it is an edge.
        """
        if 4 * int(entries) > (limit := self.limits.max_unpacked_size(len(self.data))):
            raise self.too_large(limit)

    def require_expansion(self, characters: int) -> None:
        """Refuse a file that grows this large when each node's id is copied to all its edges."""
        if characters > ALWAYS_ALLOWED_ARRAY_BYTES + 10 * len(self.data):
            raise self.error("its node ids are too long for so many edges; shorten them")

    def _gunzip(self) -> bytes:
        limit, unpacked = self.limits.max_unpacked_size(len(self.data)), io.BytesIO()
        try:
            with gzip.open(io.BytesIO(self.data)) as stream:
                while chunk := stream.read(2**22):
                    if unpacked.tell() + unpacked.write(chunk) > limit:
                        raise self.too_large(limit)
        except (OSError, EOFError, zlib.error) as error:
            raise self.error(f"the gzip data is damaged ({error})") from None
        return unpacked.getvalue()
