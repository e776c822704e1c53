"""The usual words in a list of sites: for the two roles, for amounts and for totals."""

import re
from collections.abc import Iterable

from psipm_core.files.tables import column_names

# Kinds of site, as found in a column of roles or in the title of a sheet.
_KINDS = {
    "source": "source supply supplies supplier depot warehouse plant factory factories producer "
    "production origin hub dc distribution mill farm vendor seller sender shipper provider donor "
    "stock manufacturer quelle lager werk angebot lieferant dépôt entrepôt usine fournisseur offre "
    "almacén depósito fábrica proveedor oferta",
    "sink": "sink demand customer client consumer shop store retail retailer outlet market "
    "supermarket destination buyer receiver recipient order delivery deliveries dropoff senke "
    "kunde kunden filiale filialen bedarf nachfrage magasin demande cliente tienda demanda",
}
# Words in the heading of a column of amounts.
_AMOUNTS = {
    "source": "supply supplies stock inventory available availability production output surplus "
    "offer angebot bestand vorrat offre oferta",
    "sink": "demand order ordered need needed required requirement requested consumption "
    "bedarf nachfrage bestellung demande commande demanda pedido",
    "either": "mass amount quantity qty volume unit pallet tonne ton load crate boxes parcel kg "
    "litre liter menge quantité cantidad",
}
_NOT_AMOUNTS = {"id", "no", "nr", "number", "code", "ref", "date", "cost", "price", "time", "value"}
_CODES = {"id", "no", "nr", "code", "ref", "zip", "postcode", "plz", "phone", "year"}
ROLE_COLUMNS = ("role", "type", "kind", "category", "class", "side", "typ", "art", "rolle", "tipo")
NAME_COLUMNS = ("name", "label", "title", "site", "nom", "nombre", "location", "place")
# Headings that help to tell the header of a list of sites from a title above it.
HEADINGS = ("town", "city", "role", "stock", "order", "orders", "quantity", "qty", "available")
TOTAL = re.compile(
    r"(?i)\b((sub|grand)?-?tota(l|ls|le|les|al|ux)|sum(me|ma|a)?|somme|all|overall|altogether|"
    r"combined|together|\w*gesamt\w*|\w+summe|razem|итого|всего)\b|[Σ∑]|合計|合计|总计"
)


def words(text: str) -> set[str]:
    """The words of a heading in lower case, each also without a final s."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text[:100])
    found = re.findall(r"[^\W\d_]+", spaced.casefold())
    return {*found, *(word.removesuffix("s") for word in found)}


def role_of(text: str) -> str | None:
    """The role that a kind of site has, or None if the words are unknown or disagree.

    >>> role_of("Regional depots"), role_of("CUSTOMER"), role_of("Supply and demand")
    ('source', 'sink', None)
    """
    found = words(text) | {column_names.normalize(text)}
    roles = [role for role, kinds in _KINDS.items() if not found.isdisjoint(kinds.split())]
    return roles[0] if len(roles) == 1 else None


def amount_side(heading: str) -> str | None:
    """Whose amounts a column holds: "source", "sink" or "either". None if it does not say."""
    found = words(heading)
    sides = [side for side, usual in _AMOUNTS.items() if not found.isdisjoint(usual.split())]
    if not sides or found & _NOT_AMOUNTS:
        return None
    return "either" if {"source", "sink"} <= set(sides) else sides[0]


def is_code(heading: str) -> bool:
    """Whether a column's numbers only identify things, and so are never amounts."""
    return bool(words(heading) & _CODES)


def position_columns(columns: Iterable[str]) -> tuple[str, str, bool] | None:
    """The columns of x and y, and whether their names say that they are degrees."""
    columns = list(columns)
    longitudes = (*column_names.LONGITUDES, "längengrad", "länge", "longitud")
    latitudes = (*column_names.LATITUDES, "breitengrad", "breite", "latitud")
    for xs, ys in ((longitudes, latitudes), (column_names.XS, column_names.YS)):
        x, y = (
            column_names.find(columns, usual)
            or next((name for name in columns if words(name) & set(usual)), None)
            for usual in (xs, ys)
        )
        if x and y and x != y:
            return x, y, xs is longitudes
    return None
