"""Parse XML as a stream of start and end events, with line numbers. Entities are refused."""

import re
from collections.abc import Callable
from xml.parsers import expat

from psipm_core.files.input.input_file import InputFile

StartHandler = Callable[[str, dict[str, str], int], None]  # tag, attributes, line
EndHandler = Callable[[str, str], None]  # tag, the text just before its end


def parse_xml(file: InputFile, start: StartHandler, end: EndHandler) -> None:
    """Call `start` and `end` for each element. Tags are passed without their namespace prefix."""
    parser, pieces = expat.ParserCreate(), list[str]()

    def opened(tag: str, attributes: dict[str, str]) -> None:
        pieces.clear()
        start(tag.rpartition(":")[2], attributes, parser.CurrentLineNumber)

    def closed(tag: str) -> None:
        end(tag.rpartition(":")[2], "".join(pieces).strip())
        pieces.clear()

    def refuse(*_: object) -> None:
        cause = "it declares XML entities or defaults, which could expand without limit"
        raise file.error(cause, parser.CurrentLineNumber)

    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = opened, closed
    parser.CharacterDataHandler = pieces.append
    parser.EntityDeclHandler = parser.AttlistDeclHandler = refuse
    # The text is decoded already, and blank lines above the declaration would be an error.
    text = re.sub(r"\A(\s*)<\?xml[^>]*>", r"\1", file.text, count=1)
    try:
        parser.Parse(text, True)
    except expat.ExpatError as error:
        cause = expat.ErrorString(error.code)
        if cause in (expat.errors.XML_ERROR_NO_ELEMENTS, expat.errors.XML_ERROR_UNCLOSED_TOKEN):
            cause = "it stops before its end, so the file may be incomplete"
        raise file.error(f"the XML is broken: {cause}", error.lineno) from None
