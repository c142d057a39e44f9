"""Frees the models of segmenters that are no longer used, so that memory stays flat over many of them.

A model and its decoders cache their own methods, which makes reference cycles, so only a full garbage
collection frees them. Python schedules that by counting objects. A model is a few thousand objects but about
20 MB and six file descriptors, so a dozen dropped models would pile up between two collections.
"""

import gc
import weakref

_MOST_DROPPED = 2  # a collection can take as long as opening a model, so not every model gets its own
_dropped: list[None] = []  # an item for each owner that has gone since the last collection


def track_model_owner(owner: object) -> None:
    """Note an object that has just opened a model, and free the models of earlier owners that are gone."""
    weakref.finalize(owner, _dropped.append, None)
    if len(_dropped) >= _MOST_DROPPED:
        _dropped.clear()
        gc.collect()
