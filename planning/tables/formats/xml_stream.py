"""XML read as a stream, so that memory follows the cells and not the markup."""

from typing import IO
from xml.parsers import expat

from planning.tables.limits import MEGABYTE, ReadLimits

_CHUNK = 64 * 1024
_DEEPEST = 200
_MOST_NAMES = 5000
_LONGEST_TOKEN = 8 * MEGABYTE


class LocalNames(dict[str, str]):
    """Names without their prefixes, which each program chooses for itself."""

    def __missing__(self, name: str) -> str:
        self[name] = name.rpartition(":")[2]
        return self[name]


class XmlReader:
    """Subclasses get each element's start and end. `text` gathers characters until they clear it."""

    def __init__(self, budget: ReadLimits) -> None:
        self.budget = budget
        self.text: list[str] = []
        self.local = LocalNames()
        self.depth = 0

    def start(self, name: str, attributes: dict[str, str]) -> None:
        raise NotImplementedError

    def end(self, name: str) -> None:
        pass

    def on_start(self, name: str, attributes: dict[str, str]) -> None:
        self.depth += 1
        local = self.local
        self.start(local[name], {local[key]: value for key, value in attributes.items()} if attributes else attributes)

    def on_end(self, name: str) -> None:
        self.depth -= 1
        self.end(self.local[name])

    def take_text(self) -> str:
        text = "".join(self.text)
        self.text.clear()
        return text

    def parse(self, stream: IO[bytes], encoding: str | None = None) -> None:
        """Raises ValueError or ExpatError for anything that no spreadsheet program writes."""
        names: dict[str, str] = {}
        parser = expat.ParserCreate(encoding, intern=names)
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = self.on_start, self.on_end
        parser.CharacterDataHandler = self.text.append
        parser.StartDoctypeDeclHandler = _refuse_doctype
        fed = 0
        while chunk := stream.read(_CHUNK):
            parser.Parse(chunk)
            fed += len(chunk)
            self.text[:] = ["".join(self.text)[:MEGABYTE]]
            if self.depth > _DEEPEST or len(names) > _MOST_NAMES or fed - parser.CurrentByteIndex > _LONGEST_TOKEN:
                raise ValueError
            self.budget.check()
        parser.Parse(b"", True)


def _refuse_doctype(*declaration: object) -> None:
    raise ValueError
