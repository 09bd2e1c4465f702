"""Reading a file as far as its table, with no regard to what the cells mean."""

from relane._tables.columns.finder import judge_bookings
from relane._tables.formats import read_table
from relane._tables.settings import Settings
from tests.tables.tools import write


def table_of(content, name="in", **settings):
    return read_table(write(content, name), Settings(**settings), judge_bookings({}))


def column(table, name):
    return table.columns[table.header.index(name)]


def grid(table):
    return [table.header, *map(table.row, range(len(table)))]
