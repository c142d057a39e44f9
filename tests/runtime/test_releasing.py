"""A segmenter that is dropped does not keep its model open for long."""

import gc
import pickle
import weakref

import pytest

from wordseg_lm import Segmenter


@pytest.fixture(autouse=True)
def no_automatic_collections():
    gc.disable()
    yield
    gc.enable()


@pytest.mark.parametrize("is_unpickled", [False, True])
def test_dropped_models_do_not_pile_up(small_model, is_unpickled):
    models, pickled = weakref.WeakSet(), pickle.dumps(Segmenter(small_model))
    for _ in range(8):
        segmenter = pickle.loads(pickled) if is_unpickled else Segmenter(small_model)
        assert segmenter.segment("کسان کھیت میں") == "کسان کھیت میں"
        models.add(segmenter._model)
        assert len(models) <= 3


def test_an_iterator_outlives_its_segmenter(small_model):
    repaired = Segmenter(small_model).segment_many(["کسانکھیتمیں"], input="unspaced")
    for _ in range(3):
        Segmenter(small_model)
    assert list(repaired) == ["کسان کھیت میں"]
