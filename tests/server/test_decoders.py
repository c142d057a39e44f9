"""The server's memory stays flat, whatever options its requests have."""

import gc
import weakref

import pytest

from wordseg_lm.model.model import Model
from wordseg_lm.server.decoders import Decoders

A_BOOK = 1_000_000  # characters


@pytest.fixture
def decoders(small_model):
    gc.disable()
    yield Decoders(Model(str(small_model)))
    gc.enable()


def test_ever_new_options_leave_no_caches_behind(decoders):
    labellers = weakref.WeakSet()  # each is in a reference cycle
    for number in range(100):
        labellers.add(decoders.kept({"min_confidence": number / 100}, 10).labeller)
        assert len(labellers) <= 34


def test_several_decoders_are_dropped_when_they_have_read_much(decoders):
    first = weakref.ref(decoders.kept({"level": "word"}, 10).labeller)
    decoders.kept({"level": "written"}, 3 * A_BOOK)
    assert first() is not None
    decoders.kept({"level": "written"}, 10)
    assert first() is None


def test_a_lone_decoder_keeps_its_caches(decoders):
    assert decoders.kept({}, 3 * A_BOOK) is decoders.kept({}, 3 * A_BOOK)
