"""Read an Excel workbook: choose the sheets that hold the edges, the nodes and the mass."""

from dataclasses import replace

from psipm_core.files.formats.tabular.layouts import read_layout
from psipm_core.files.input.archives import zip_members
from psipm_core.files.input.choices import Choices
from psipm_core.files.input.input_file import InputFile
from psipm_core.files.tables import column_names, site_words
from psipm_core.files.tables.contents import Contents, MassTable
from psipm_core.files.tables.delimited import NUMBER, as_table
from psipm_core.files.tables.rows import Rows
from psipm_core.files.tables.sheets import read_sheets
from psipm_core.files.tables.table import Table
from psipm_core.messages import Remedy

# The usual names of the sheets, for each thing that a sheet can hold.
_SHEET_NAMES = {
    "edges": ("edges", "links", "arcs", "edge", "edgelist"),
    "nodes": ("nodes", "vertices", "node", "nodelist"),
    "mass": ("mass", "masses", "amounts", "balance", "supplydemand", "supplyanddemand", "sites"),
    "source": ("supply", "supplies", "source", "sources", "suppliers"),
    "sink": ("demand", "demands", "sink", "sinks"),
}
_MASS_COLUMNS = column_names.SOURCES + column_names.SINKS + column_names.AMOUNTS
_POSITION_COLUMNS = column_names.XS + column_names.LONGITUDES


def is_workbook(file: InputFile) -> bool:
    return any(name.startswith("xl/") for name in zip_members(file))


def read_workbook(file: InputFile, choices: Choices) -> Contents:
    """Find each sheet's role from its name, or else from its header."""
    sheets = read_sheets(file)
    roles = {name: _role(name, rows) for name, rows in sheets.items()}
    graph = _graph_sheet(file, sheets, roles, choices)
    del roles[graph]
    nodes = next((name for name, role in roles.items() if role == "nodes"), None)
    mass = [name for name, role in roles.items() if role in ("mass", "source", "sink")]
    unread = [name for name in roles if name != nodes and name not in mass]
    if roles:
        read = {"edges": [graph], "nodes": [nodes] if nodes else [], "mass": mass}
        parts = [f"{what} from {_sheet_list(names)}" for what, names in read.items() if names]
        file.note("; ".join(parts + [f"did not read {_sheet_list(unread)}"] * bool(unread)) + ".")
    rivals = [
        n for n in unread if _score(sheets[n]) >= max(_score(sheets[graph]), (False, True, True))
    ]
    if rivals and not choices.sheet:
        file.warn(
            f"the graph was read from the sheet {graph!r}, but {rivals[0]!r} may hold a graph too.",
            Remedy(f"read {rivals[0]!r} instead", "sheet", rivals[0]),
        )
    for name in filter(None, (graph, nodes, *mass)):
        sheets[name].warn_if_hidden(chosen=name == graph and bool(choices.sheet))

    def table(name: str) -> Table:
        return as_table(sheets[name], None, choices.columns)

    return replace(
        read_layout(sheets[graph], choices, has_mass=bool(mass)),
        extra_nodes=table(nodes) if nodes else None,
        mass=tuple(MassTable(table(n), None if roles[n] == "mass" else roles[n]) for n in mass),
        sheets=tuple(sheets),
    )


def read_first_sheet(file: InputFile, choices: Choices) -> Table:
    """Read a node table or a mass table from the first sheet that is not empty."""
    (title, rows), *others = read_sheets(file).items()
    if others:
        file.note(f"read the sheet {title!r}.")
    rows.warn_if_hidden()
    return as_table(rows, None, choices.columns)


def read_mass_sheets(file: InputFile, choices: Choices) -> tuple[MassTable, ...]:
    """Read the sheets of sources and of sinks, or else the first sheet that has amounts."""
    sheets = read_sheets(file)
    usable = [name for name, rows in sheets.items() if _has_numbers(rows)] or list(sheets)
    sides = {name: side for name in usable if (side := _side(name, sheets[name]))}
    listed = [name for name in usable if _amount_sides(sheets[name])]
    if len(listed) == 2 and len(sides) == 1 and (known := next(iter(sides))) in listed:
        other = listed[listed[0] == known]
        if not {"source", "sink"} & _amount_sides(sheets[other]):
            sides[other] = "sink" if sides[known] == "source" else "source"
            file.warn(
                f"the sheet {other!r} does not give its role, and was read as {sides[other]}s."
            )
    if len(set(sides.values())) == 2:
        read = list(sides)
        if len(read) > 2:
            file.warn(f"the amounts on {_sheet_list(read)} were all added up.")
    else:
        read, sides = (listed or usable)[:1], sides if len(usable) > 1 else {}
        if listed[1:]:
            file.warn(f"only the sheet {read[0]!r} was read, but {listed[1]!r} may hold sites too.")
    if len(sheets) > 1:
        unread = [name for name in sheets if name not in read]
        file.note(f"read {_sheet_list(read)}{f', and not {_sheet_list(unread)}' * bool(unread)}.")
    for name in read:
        sheets[name].warn_if_hidden()
    wanted = (*choices.columns, *site_words.HEADINGS)
    return tuple(MassTable(as_table(sheets[n], None, wanted), sides.get(n)) for n in read)


def _has_numbers(rows: Rows) -> bool:
    return any(len(row) > 1 and any(map(NUMBER.fullmatch, row)) for row in _top_rows(rows))


def _amount_sides(rows: Rows) -> set[str]:
    """The sides that the headings of a sheet's amounts name, as in `site_words.amount_side`."""
    for row in _top_rows(rows):
        sides = {side for cell in row[1:] if (side := site_words.amount_side(cell))}
        if sides and not any(map(NUMBER.fullmatch, row)):
            return sides
    return set()


def _side(name: str, rows: Rows) -> str | None:
    """Whether a sheet lists sources or sinks, from its title or else from its headings."""
    sides = _amount_sides(rows) - {"either"}
    by_first_heading = None if sides else site_words.role_of(rows.row(0)[0])
    return site_words.role_of(name) or (sides.pop() if len(sides) == 1 else by_first_heading)


def _graph_sheet(
    file: InputFile, sheets: dict[str, Rows], roles: dict[str, str | None], choices: Choices
) -> str:
    if choices.sheet in sheets:
        return choices.sheet
    if choices.sheet:
        found = column_names.find(sheets, [column_names.normalize(choices.sheet)])
        if found is None:
            raise file.error(
                f"there is no sheet {choices.sheet!r}; it has {_sheet_list(list(sheets))}"
            )
        return found
    named = [name for name, role in roles.items() if role == "edges"]
    candidates = named or [name for name, role in roles.items() if role is None] or list(sheets)
    return max(candidates, key=lambda name: _score(sheets[name]))


def _role(name: str, rows: Rows) -> str | None:
    for role, names in _SHEET_NAMES.items():
        if column_names.normalize(name) in names:
            return role
    top = _top_rows(rows)
    if any(column_names.find_ends(row) not in (None, _mass_pair(row)) for row in top):
        return None
    if len(rows) > 1 and column_names.find(rows.row(len(rows) - 1)[:1], _MASS_COLUMNS):
        return None  # the margin of a transportation table
    if (side := site_words.role_of(name)) and _amount_sides(rows):
        return side
    if any(column_names.find(row, _POSITION_COLUMNS) and _is_heading(row) for row in top[:5]):
        return "nodes"
    if any(column_names.find(row[1:], _MASS_COLUMNS) for row in top[:5]):
        return "mass"
    return "nodes" if column_names.find(top[0], column_names.IDS) and _is_heading(top[0]) else None


def _is_heading(row: list[str]) -> bool:
    return (
        len(row) > 1 and column_names.is_usual_header(row) and not any(map(NUMBER.fullmatch, row))
    )


def _mass_pair(row: list[str]) -> tuple[str, str] | None:
    """The columns "source" and "sink", if they follow a column of nodes and so hold amounts."""
    source, sink = column_names.find(row, ["source"]), column_names.find(row, ["sink"])
    return (source, sink) if source and sink and column_names.find(row, ["node"]) else None


def _score(rows: Rows) -> tuple[bool, bool, bool]:
    """Rank a sheet as the graph: by an edge list's header, by numbers, and by having columns."""
    top = _top_rows(rows)
    wide = [row for row in top if sum(map(bool, row)) > 1]
    return (
        any(map(column_names.find_ends, top)),
        sum(len(row) > 2 and any(map(NUMBER.fullmatch, row)) for row in wide) > 1,
        bool(wide),
    )


def _top_rows(rows: Rows) -> list[list[str]]:
    return [rows.row(i)[:100] for i in range(min(len(rows), 20))]


def _sheet_list(names: list[str]) -> str:
    return f"the sheet{'s' * (len(names) > 1)} {', '.join(map(repr, names[:20]))}"
