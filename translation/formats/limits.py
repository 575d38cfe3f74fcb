"""The sizes beyond which a file is refused. Each sits well above real use."""

from engine.errors import InputError

MEGABYTE = 2**20

# Documents, tables and PO files are held in memory whole; TMX, TBX and corpora are streamed.
MAX_LOADED_BYTES = 512 * MEGABYTE
MAX_UNPACKED_BYTES = 16 * 1024 * MEGABYTE
MAX_LINE_CHARACTERS = 10_000_000
# Its tree takes about twelve times as much memory.
MAX_XML_PART_BYTES = 128 * MEGABYTE
# A longer sentence is cut into parts of about a long sentence's length.
MAX_SENTENCE_CHARACTERS, PART_CHARACTERS = 2000, 400
MAX_SHEET_ROWS = 1_048_576
MAX_SHEET_CELLS = 50_000_000
MAX_CELL_CHARACTERS = 32_767
MAX_ARCHIVE_MEMBERS = 20_000
MAX_ARCHIVE_DEPTH = 3
# Repetitive XML packs about 50 to 1, and a zip bomb about 1,000 to 1.
MAX_PACKING_RATIO = 300
RATIO_APPLIES_FROM = 32 * MEGABYTE


def check_size(size: int, name: str, limit: int = MAX_LOADED_BYTES) -> None:
    if size > limit:
        raise InputError(f"{name} holds more than the limit of {limit // MEGABYTE:,} MB.")


def check_line(length: int, name: str) -> None:
    if length > MAX_LINE_CHARACTERS:
        raise InputError(f"{name} has a line over the limit of {MAX_LINE_CHARACTERS:,} characters.")


def check_sheet(rows: int, cells: int, name: str) -> None:
    """A tiny workbook can name a far cell, and all those before it then count."""
    if rows > MAX_SHEET_ROWS or cells > MAX_SHEET_CELLS:
        raise InputError(
            f"{name} has a sheet beyond the limit of {MAX_SHEET_ROWS:,} rows or "
            f"{MAX_SHEET_CELLS:,} cells."
        )


def check_unpacked(size: int, packed: int, name: str, limit: int = MAX_UNPACKED_BYTES) -> None:
    check_size(size, name, limit)
    if size > max(RATIO_APPLIES_FROM, packed * MAX_PACKING_RATIO):
        raise InputError(
            f"{name} unpacks to more than {MAX_PACKING_RATIO} times its size, which is the limit."
        )
