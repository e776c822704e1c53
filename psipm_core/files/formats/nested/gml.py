"""Read GML. Unlike NetworkX's reader, this accepts repeated edges and labels."""

import html
import re
from collections.abc import Iterator

from psipm_core.files.input.choices import Choices
from psipm_core.files.input.input_file import InputFile
from psipm_core.files.tables.contents import Contents
from psipm_core.files.tables.table import TableBuilder

_TOKEN = re.compile(r'\n|#[^\n]*|"[^"]*"?|[\[\]]|[^\s\[\]"]+')


def read_gml(file: InputFile, _choices: Choices) -> Contents:
    records = {"node": TableBuilder(file), "edge": TableBuilder(file)}
    path: list[str] = []
    given: set[str] = set()  # the keys of the current node or edge
    key, row, directed, graphs = None, 0, False, 0
    for token, line in _tokens(file):
        if token == "]":
            if key or not path:
                raise file.error(f"{key} has no value" if key else "a ] closes nothing", line)
            path.pop()
        elif key is None:
            if not re.fullmatch(r"[^\W\d][\w.-]*", token):
                raise file.error(f"expected a key, but found {token[:40]!r}", line)
            key = token
        elif token == "[":
            path.append(key.lower())
            graphs += path == ["graph"]
            if graphs > 1:
                raise file.error("a second graph begins; save each to its own file", line)
            if len(path) == 2 and path[1] in records:
                row = records[path[1]].add(line, {})
                given.clear()
            key = None
        else:
            value = _unescaped(token.strip('"'))
            if path == ["graph"] and key.lower() == "directed":
                directed = value.lower() in ("1", "true")
            elif len(path) == 2 and path[1] in records:
                structural = key.lower() in ("id", "source", "target")
                name = key.lower() if structural else key
                if structural and name in given:  # an attribute that has the same name
                    name = f"{name} (data)"
                given.add(name)
                records[path[1]].put(row, name, value)
            elif path[:3] == ["graph", "node", "graphics"] and key in ("x", "y"):
                records["node"].put(row, key, value)
            key = None
    if path:
        raise file.error(f"the file ends inside {path[-1]} [", file.text.count("\n") + 1)
    edges, nodes = records["edge"].table("source", "target"), records["node"].table("id")
    return Contents(
        format="GML", edges=edges, nodes=nodes, ends=("source", "target"), directed=directed
    )


def _unescaped(text: str) -> str:
    try:
        return html.unescape(text)
    except ValueError:  # a character number with thousands of digits
        return text


def _tokens(file: InputFile) -> Iterator[tuple[str, int]]:
    line = 1
    for found in _TOKEN.finditer(file.text):
        token = found[0]
        if token[0] == '"' and not token[1:].endswith('"'):
            raise file.error("a quotation mark is never closed", line)
        if token[0] not in "\n#":
            yield token, line
        line += token.count("\n")
