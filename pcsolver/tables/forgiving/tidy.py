"""The steps from sheets as people type them to plain tables."""

from ..schema import Table
from ..sheet import Block, Log, Sheet, own_title
from .layout import locate
from .margins import read_margins
from .rows import check_rows, fill_groups
from .totals import drop_totals
from .unitcolumns import take_unit_columns
from .unused import name_unused, other_columns
from .values import convert_numbers


def tidy(found: dict[Table, Sheet], log: Log) -> list[Block]:
    """Each table's records, with numbers in the schema's units. Every change is told in the log."""
    drafts = [draft for table, sheet in found.items() if (draft := locate(sheet, table, log))]
    saved = len(drafts) > 1 and all(map(_has_our_header, drafts))
    for draft in (draft for draft in drafts if draft.positions):
        draft.saved, draft.others = saved, [other for other in drafts if other is not draft]
        read_margins(draft)
        drop_totals(draft)
        fill_groups(draft)
        check_rows(draft)
        name_unused(draft, take_unit_columns(draft, other_columns(draft)))
    convert_numbers(drafts)
    return list(drafts)


def _has_our_header(block: Block) -> bool:
    titles = {own_title(block.titles[at])[0] for at in block.positions.values()}
    return titles == set(block.table.names)
