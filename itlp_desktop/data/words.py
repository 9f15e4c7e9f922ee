"""The words by which columns, sheets and files are recognised, in the main European languages."""

import re
import unicodedata
from collections.abc import Iterable
from typing import Any


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


ORIGIN = _words(
    "origin origins orig org ori from o source src origine depart von quelle herkunft van "
    "herkomst oorsprong origen origem desde"
)
DESTINATION = _words(
    "destination destinations dest dst des to d target arrivee vers nach ziel senke naar "
    "bestemming destino destinazione"
)
QUANTITY = _words(
    "quantity qty tonnes tonne tons ton tonnage t teu teus flow flows volume demand amount weight "
    "value trips containers quantite menge tonnen hoeveelheid toneladas tonnellate cantidad"
)
DISTANCE = _words("distance dist km kilometres kilometers length distanz entfernung afstand")
COST = _words("cost costs price tariff eur euro usd cout prix kosten preis prijs")
ID = _words("id code num no nr number key nummer numero codigo")
ROW_COUNTER = _words("fid objectid oid gid index ogcfid")
NAME = _words("name names nom naam nombre nome label city town terminalna libelle bezeichnung")
LONGITUDE = _words("lon long lng longitude longitud laenge lange lengtegraad")
LATITUDE = _words("lat latitude latitud breite breedtegraad")
EASTING = _words("x easting east xcoord rechtswert")
NORTHING = _words("y northing north ycoord hochwert")
WKT = _words("wkt geometry geom thegeom")
SIZE = _words("population pop inhabitants einwohner inwoners habitants poblacion")
YEAR = _words("year yr annee jahr jaar anno")
ZONE = _words("zone zones region regions nuts centroid centroids taz province provinces districts")
SITE = _words("site sites terminal terminals candidate candidates hub hubs depot depots")
DEMAND = _words("demand od flow flows freight traffic trips tonnes")
CUSTOMER = _words(
    "customer customers cust client clients shop shops store stores outlet outlets receiver "
    "receivers consignee consignees stop stops kunde kunden klant klanten cliente clientes clienti"
)
DELIVERY = _words("delivery deliveries order orders")
SATELLITE = _words("satellite satellites microhub microhubs")
DEPOT = SITE | SATELLITE | _words("warehouse warehouses facility facilities lager entrepot")
CENTRAL = _words("source central cdc")
NEED = _words("demand demande demanda domanda bedarf nachfrage vraag")
LOAD = _words(
    "quantity qty load weight kg kilos tonnes tonne tons volume parcels packages pallets boxes "
    "crates units quantite poids colis menge gewicht pakete paletten hoeveelheid cantidad peso"
)
VEHICLE = _words("vehicle vehicles vans fleet tours")
ADDRESS = _words("postal post zip house housenumber street phone tel telephone")
NOT_DATA = _words("notes note readme info about metadata legend cover contents")

_TOTAL = _words(
    "total totals subtotal sum totaal som somme summe gesamt insgesamt gesamtergebnis totale suma "
    "eindtotaal"
)
_HEADER = (
    ORIGIN | DESTINATION | QUANTITY | DISTANCE | ID | NAME | LONGITUDE | LATITUDE | EASTING
) | NORTHING
_TOKEN = re.compile(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+|\d+")
_BRACKETED = re.compile(r"[(\[].*?[)\]]")


def tokens(text: str) -> list[str]:
    """The words of a name: "FromZone_2" gives from, zone and 2."""
    plain = unicodedata.normalize("NFKD", text).encode("ascii", "ignore").decode()
    return [token.lower() for token in _TOKEN.findall(plain)]


def squashed(text: str) -> str:
    """A name without its case, separators and bracketed unit: "Fixed cost (EUR)" is fixedcost."""
    return "".join(tokens(_BRACKETED.sub("", text)))


def mentions(name: str, vocabulary: frozenset[str]) -> bool:
    return not vocabulary.isdisjoint(tokens(name))


def named_like(names: Iterable[str], vocabulary: frozenset[str]) -> list[str]:
    """The names that are one of the words or, failing that, contain one."""
    names = list(names)
    whole = [name for name in names if squashed(name) in vocabulary]
    return whole or [name for name in names if mentions(name, vocabulary)]


def is_header_word(cell: Any) -> bool:
    return isinstance(cell, str) and len(tokens(cell)) <= 3 and mentions(cell, _HEADER)


def is_total(cell: Any) -> bool:
    """Whether this labels a sum of other rows or columns, as "Grand total" does."""
    if not isinstance(cell, str) or cell.isdigit():
        return False
    return cell.casefold() in ("all", "Σ".casefold()) or (
        len(tokens(cell)) <= 3 and mentions(cell, _TOTAL)
    )
