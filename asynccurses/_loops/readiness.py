"""Blocking the thread until a descriptor is ready."""

import select
import sys


def wait_ready(wanted: dict[int, int], seconds: float | None) -> list[int]:
    """The descriptors that are ready for their POLLIN or POLLOUT."""
    if sys.platform == "darwin":  # its poll() does not work on devices
        masks = (select.POLLIN, select.POLLOUT)
        readers, writers = ([fd for fd, events in wanted.items() if events & mask] for mask in masks)
        return [fd for ready in select.select(readers, writers, [], seconds) for fd in ready]
    poller = select.poll()
    for fd, events in wanted.items():
        poller.register(fd, events)
    return [fd for fd, _ in poller.poll(None if seconds is None else max(seconds, 0) * 1000)]
