"""Parse a JSON file, which holds either a saved scenario, streets or a graph."""

import json
from contextlib import suppress
from typing import Any, NamedTuple

from psipm_core.files.formats.nested.json_dialects import as_node_link
from psipm_core.files.formats.nested.node_link import read_node_link
from psipm_core.files.formats.streets.geojson import geojson_features, is_geojson
from psipm_core.files.formats.streets.network import read_streets
from psipm_core.files.input.choices import Choices
from psipm_core.files.input.input_file import InputFile
from psipm_core.files.tables.contents import Contents

SCENARIO_TAG = "psipm-scenario"  # the value of "format" in a scenario file


class ScenarioJson(NamedTuple):
    """A scenario file that is parsed but not yet validated. `files.stored` opens it."""

    data: dict[str, Any]


def read_json(file: InputFile, choices: Choices) -> Contents | ScenarioJson:
    data = parse_json(file)
    if isinstance(data, dict) and data.get("format") == SCENARIO_TAG:
        return ScenarioJson(data)
    if is_geojson(data):
        return read_streets(geojson_features(file, data), choices)
    return read_node_link(file, as_node_link(file, data))


def parse_json(file: InputFile) -> Any:
    try:
        return json.loads(file.text, strict=False)
    except json.JSONDecodeError as error:
        if error.msg == "Extra data":  # perhaps an object on each line
            with suppress(RecursionError, ValueError):
                return [json.loads(line) for line in file.text.split("\n") if line.strip()]
        raise file.error(f"the JSON is broken: {_fault(error)}", error.lineno) from None
    except (RecursionError, ValueError):
        raise file.error("the JSON nests too deeply, or holds an absurd number") from None


def _fault(error: json.JSONDecodeError) -> str:
    """Name the usual faults of JSON that was edited, pasted or only partly copied."""
    before, rest = error.doc[: error.pos].rstrip(), error.doc[error.pos :].lstrip()
    if not rest or error.msg.startswith("Unterminated string"):
        return "it stops before its end, so the file may be incomplete"
    if rest.startswith(("//", "/*", "#")):
        return "it has a comment, which JSON does not allow. Remove the comment"
    if rest.startswith("```"):
        return "it has a Markdown fence. Remove the lines that start with ```"
    if (before.endswith(",") and rest[0] in "]}") or "trailing comma" in error.msg:
        return "a comma stands before a closing bracket. Remove that comma"
    return f"{error.msg} at column {error.colno}"
