"""Frees the models and decoders that are no longer used, so that memory stays flat over many of them.

Their parts cache their own methods, which makes reference cycles, so only a full garbage collection frees
them. Python schedules that by counting objects. A model is a few thousand objects but about 20 MB and six
file descriptors, so a dozen dropped models would pile up between two collections.
"""

import gc
import weakref

_MOST_DROPPED = 2  # a collection can take as long as opening a model, so not every owner gets its own
_dropped: list[None] = []  # an item for each owner that has gone since the last collection


def track_owner(owner: object) -> None:
    """Note a new object that owns a model or caches, and free those of earlier owners that are gone."""
    weakref.finalize(owner, _dropped.append, None)
    if len(_dropped) >= _MOST_DROPPED:
        _dropped.clear()
        gc.collect()
