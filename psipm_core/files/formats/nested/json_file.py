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
        raise file.error(f"the JSON is broken ({error.msg})", error.lineno) from None
    except (RecursionError, ValueError):
        raise file.error("the JSON nests too deeply, or holds an absurd number") from None
