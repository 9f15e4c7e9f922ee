"""Row filters, written as "rail=1,road=1", "GRP=0|1" or "area>=5"."""

import operator
import re
from dataclasses import dataclass
from typing import Any

import numpy as np

from itlp_desktop.data.ids import UNKNOWN, IdIndex
from itlp_desktop.data.numerals import read_numbers, spelled_number
from itlp_desktop.data.reading import Reading, counted, find_name, listed, quoted
from itlp_desktop.data.table import Mask, Table, cell_text, distinct

_CONDITION = re.compile(r'("[^"]*"|[^<>!="]+?)\s*(<=|>=|!=|==|=|<|>)\s*(.*)')
# Commas and bars separate, except between double quotes.
_PIECE = re.compile(r'(?:"[^"]*"|[^,])+')
_VALUE = re.compile(r'(?:"[^"]*"|[^|])+')
_COMPARISONS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
_FLAGS = {"true": "1", "yes": "1", "false": "0", "no": "0"}
_HOW = "Write conditions such as rail=1,road=1 or group=0|1 or area>=5."


@dataclass
class _Condition:
    column: str
    sign: str
    values: list[str]


def apply_filter(reading: Reading, table: Table) -> Table:
    """The rows that meet the request's filter for this file."""
    text = reading.request.filters.get(reading.role, "").strip()
    if not text:
        return table
    kept = np.ones(len(table), dtype=bool)
    for condition in _parse(reading, table, text):
        kept &= _meets(reading, table, condition)
        if not kept.any():
            found = sorted(map(cell_text, distinct(table.columns[condition.column]).values))
            raise reading.error(
                f"no row meets the filter {quoted(text)}. "
                f"Column {quoted(condition.column)} holds {listed(found, most=12)}."
            )
    reading.note(f"the filter {quoted(text)} keeps {kept.sum():,} of {counted(len(table), 'row')}.")
    return table.take(kept)


def with_condition(text: str, column: str, value: str) -> str:
    """The filter, extended with a value for a column."""
    name, value = (f'"{part}"' if re.search("[,|<>!=]", part) else part for part in (column, value))
    return ", ".join(filter(None, [text.strip(), f"{name}={value}"]))


def _parse(reading: Reading, table: Table, text: str) -> list[_Condition]:
    conditions: list[_Condition] = []
    for piece in filter(None, map(str.strip, _PIECE.findall(text))):
        if match := _CONDITION.fullmatch(piece):
            name, sign, piece = match[1], match[2].replace("==", "="), match[3]
            column = find_name(name.strip('"'), table.columns)
            if column is None:
                raise reading.error(
                    f"the filter names {quoted(name)}, which is no column. "
                    f"The columns are {listed(list(table.columns), most=20)}."
                )
            # No row could equal two values, so "group=0,group=1" means either.
            same = [c for c in conditions if (c.column, c.sign) == (column, sign) and sign == "="]
            conditions = [c for c in conditions if c not in same]
            conditions.append(_Condition(column, sign, same[0].values if same else []))
        elif not conditions:
            raise reading.error(f"the filter {quoted(text)} cannot be read. {_HOW}")
        conditions[-1].values += [
            value.strip().strip("\"'") for value in _VALUE.findall(piece) or [""]
        ]
    return conditions


def _meets(reading: Reading, table: Table, condition: _Condition) -> Mask:
    cells = table.columns[condition.column]
    if condition.sign in _COMPARISONS:
        bound = spelled_number("|".join(condition.values), ".")
        if np.isnan(bound):
            raise reading.error(f"in the filter, {condition.sign} needs one number. {_HOW}")
        numbers = read_numbers(reading, cells, f"column {quoted(condition.column)}")
        return _COMPARISONS[condition.sign](numbers.values, bound)
    column = distinct(cells)
    equal = np.zeros(len(column.values), dtype=bool)
    for value in condition.values:
        wanted = IdIndex([_unflagged(value)])
        found = [
            wanted.find(_unflagged(cell)) != UNKNOWN if value else cell == ""
            for cell in column.values
        ]
        if not any(found):
            reading.note(f"no row has {quoted(value)} in column {quoted(condition.column)}.")
        equal |= np.array(found, dtype=bool)
    return equal[column.codes] == (condition.sign == "=")


def _unflagged(cell: Any) -> str:
    text = cell_text(cell)
    return _FLAGS.get(text.casefold(), text)
