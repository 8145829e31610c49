"""Read a table as people save it, and say what was decided on the way."""

from pcalab.tables.information import add_information
from pcalab.tables.messages import TableError
from pcalab.tables.reader import read_table
from pcalab.tables.source import MAX_BYTES
from pcalab.tables.table import Table

__all__ = ["MAX_BYTES", "Table", "TableError", "add_information", "read_table"]
