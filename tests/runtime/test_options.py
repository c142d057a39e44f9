"""The options of the Python API: what `help()` shows, and how a call overrides a segmenter's own."""

import dataclasses
import inspect
import pickle
import pydoc

import pytest

import wordseg_lm
from wordseg_lm import OptionError, Segmenter, choices
from wordseg_lm.decoding.kinds import INPUTS
from wordseg_lm.decoding.labelling.labels import SPACED
from wordseg_lm.decoding.ranking.rankers import SCORERS
from wordseg_lm.keywords import INHERITED
from wordseg_lm.options import Options

NAMES = [field.name for field in dataclasses.fields(Options)]
METHODS = ["load", "segment", "segment_many", "sentences", "tokenize", "changes", "nbest"]
CALLABLES = [
    Segmenter,
    *(getattr(Segmenter, name) for name in METHODS),
    *(getattr(wordseg_lm, name) for name in ("segment", "sentences", "tokenize")),
]


@pytest.mark.parametrize("function", CALLABLES, ids=lambda function: function.__qualname__)
def test_every_signature_has_the_same_types_and_defaults(function):
    parameters, constructor = (inspect.signature(each).parameters for each in (function, Segmenter))
    inherits = "self" in parameters or function.__name__ == "load"
    for name in NAMES:
        assert parameters[name].annotation == constructor[name].annotation
        assert parameters[name].default == (INHERITED if inherits else getattr(Options, name))


def test_the_choices_are_those_that_decoding_has():
    assert set(choices.INPUTS) == set(INPUTS)
    assert set(choices.INPUTS_WITH_SPACING) == {name for name, kind in INPUTS.items() if kind.has_spacing}
    assert set(choices.LEVELS) == set(SPACED)
    assert set(choices.RANKERS) == {choices.OWN_SCORE, *SCORERS}


@pytest.mark.parametrize("function", CALLABLES, ids=lambda function: function.__qualname__)
def test_help_names_and_explains_each_option(function):
    parameters, shown = inspect.signature(function).parameters, pydoc.render_doc(function)
    assert [name for name in parameters if name != "subclass_keywords"][-len(NAMES) :] == NAMES
    assert {parameters[name].kind for name in NAMES} == {inspect.Parameter.KEYWORD_ONLY}
    assert [name for name in NAMES if f"    {name}: " not in shown] == []


def test_the_defaults_that_a_signature_shows_can_be_passed():
    for function in (wordseg_lm.segment, Segmenter(punctuation=True).segment):
        call = inspect.signature(function).bind("وہ گھرسے آیا ۔")
        call.apply_defaults()
        assert function(*call.args, **call.kwargs) == function("وہ گھرسے آیا ۔")


@pytest.mark.parametrize("function", CALLABLES, ids=lambda function: function.__qualname__)
def test_every_function_checks_the_options_that_it_is_given(segmenter, function):
    values = {"self": segmenter, "text": "گھر", "texts": ["گھر"], "line": "گھر", "n": 1}
    required = {name: values[name] for name in inspect.signature(function).parameters if name in values}
    with pytest.raises(OptionError, match="unknown level"):
        function(**required, level="sentence")
    with pytest.raises(OptionError, match="did you mean level"):
        function(**required, levle="word")


def test_none_in_a_call_overrides_the_segmenters_value(tmp_path):
    (table := tmp_path / "decisions.tsv").write_text("old\tnew\taccept\nگھرسے\tگھر سے\tno\n", "utf-8")
    segmenter = Segmenter(decisions=table)
    assert segmenter.segment("وہ گھرسے آیا") == "وہ گھرسے آیا"
    assert segmenter.segment("وہ گھرسے آیا", decisions=None) == "وہ گھر سے آیا"


def test_mending_implies_ocr_only_if_no_input_was_given():
    assert pickle.loads(pickle.dumps(Options())).changed({"mend": True}).kind == "ocr"
    with pytest.raises(OptionError, match="use input ocr"):
        pickle.loads(pickle.dumps(Options("typed"))).changed({"mend": True})


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"min_confidance": 0.5}, "did you mean min_confidence"),
        ({"xyz": 1}, "choose from input, level"),
        ({"normalize": "no"}, "True or False"),
        ({"mend": []}, "True or False"),
        ({"min_confidence": 90}, "from 0 to 1"),
        ({"mend": True, "channel": 3}, "its file's path"),
        ({"channel": "ours.channel"}, "add mend"),
        ({"input": "unspaced", "level": "written"}, "use level word"),
    ],
)
def test_a_bad_option_is_refused_with_its_remedy(segmenter, options, message):
    with pytest.raises(OptionError, match=message):
        segmenter.segment("گھر", **options)
    with pytest.raises(OptionError, match=message):
        Segmenter(**options)
