"""The model and the default options that every request is answered with."""

from functools import cached_property
from typing import Any

from wordseg_lm.choices import INPUTS_WITH_SPACING
from wordseg_lm.model.model import Model
from wordseg_lm.options import Options
from wordseg_lm.scoring.scorer import Scorer
from wordseg_lm.server.decoders import Decoders
from wordseg_lm.server.schemas import RepairOptions


class Service:
    """What a route needs besides its request. It is pickled for the workers.

    `defaults` are options as Python names them.
    """

    def __init__(self, model: Model, defaults: dict[str, Any]) -> None:
        self.model, self.decoders = model, Decoders(model)
        self._defaults = {name: value for name, value in defaults.items() if value is not None}
        # Making their decoder refuses bad defaults before the server starts.
        self.default_options: Options = self.decoders.kept(self.options(None), 0).options

    def options(self, requested: RepairOptions | None, is_ocr_document: bool = False) -> dict[str, Any]:
        """Return the options of a request, laid over the defaults.

        A default gives way where it cannot hold: level `written` for input that has no spacing to keep, and
        the channel for a request that turns mending off.
        """
        given = (
            {name: value for name, value in vars(requested).items() if value is not None} if requested else {}
        )
        options = ({"input": "ocr"} if is_ocr_document else {}) | self._defaults | given
        has_spacing = options.get("input", "typed") in INPUTS_WITH_SPACING
        options.setdefault("level", "written" if has_spacing else "word")
        if options["level"] == "written" and not has_spacing and "input" in given and "level" not in given:
            options["level"] = "word"
        if given.get("mend") is False:
            options.pop("channel", None)
        return options

    @cached_property
    def scorer(self) -> Scorer:
        return Scorer(self.model.path)
