"""Draws the rule under a table's cell as one rectangle, where WeasyPrint clips three shapes."""

from typing import Any

from weasyprint.draw.border import draw_border
from weasyprint.draw.color import get_color
from weasyprint.formatting_structure.boxes import TableCellBox


def draw(stream: Any, box: Any) -> None:
    """Stands in for `draw_border`."""
    if not _is_ruled_cell(box):
        draw_border(stream, box)
        return
    thickness = box.border_bottom_width
    top = box.border_box_y() + box.border_height() - thickness
    with stream.artifact(), stream.stacked():
        stream.set_color(get_color(box.style, "border_bottom_color"))
        stream.rectangle(box.border_box_x(), top, box.border_width(), thickness)
        stream.fill()


def _is_ruled_cell(box: Any) -> bool:
    """No cell of ours is rounded or hidden."""
    return (
        isinstance(box, TableCellBox)
        and box.style["border_bottom_style"] == "solid"
        and box.border_bottom_width > 0
        and not (box.border_top_width or box.border_left_width or box.border_right_width)
    )
