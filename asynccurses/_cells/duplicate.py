"""A copy of a buffer, with cells of its own."""

from .buffer import Buffer


def duplicate(source: Buffer) -> Buffer:
    area, placement, writer = source.area, source.placement, source.writer
    twin = Buffer(source.screen, area.rows, area.cols, placement.top, placement.left, source.is_pad)
    blank = twin.area.cells(0, 0, area.cols), twin.area.attrs(0, 0, area.cols)
    for y in range(area.rows):
        cells, attrs = area.cells(y, 0, area.cols), area.attrs(y, 0, area.cols)
        if (cells, attrs) != blank:  # so that the unused rows of a long pad stay free
            twin.area.paste(y, 0, cells, attrs)
    twin.area.marks.clear()
    for y, span in area.marks.changed().items():
        twin.area.marks.touch(y, span[0], span[1])
    twin.brush.set_background(source.brush.blank, source.brush.blank_attr)
    twin.brush.set(source.brush.attr)
    twin.cursor.place(source.cursor.y, source.cursor.x, source.cursor.state)
    if writer.top < writer.bottom:
        twin.writer.set_region(writer.top, writer.bottom)
    twin.writer.allow_scrolling(writer.scrolls)
    twin.placement.clear_first(placement.clears)
    twin.placement.leave_cursor(placement.leaves_cursor)
    twin.sync_every_change(source.syncs)
    return twin
