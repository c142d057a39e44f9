"""The decoders that the server keeps between requests, within a bound on their memory."""

from typing import Any

from wordseg_lm.decoding.decoder import Decoder
from wordseg_lm.model.model import Model
from wordseg_lm.options import Options
from wordseg_lm.releasing import track_owner

_MOST_DECODERS = 32  # a new one takes about 2 ms and 0.6 MB
_MOST_CHARACTERS = 2_000_000  # so much new text adds about 15 MB to their caches


class Decoders:
    """A decoder for each set of options in use. It is for one thread.

    Each decoder has caches of its own, which grow to about 20 MB. Together they can hold no more than the
    text that they have read, so several decoders are all dropped when they have read enough.
    """

    def __init__(self, model: Model) -> None:
        self._model = model
        self._by_options: dict[frozenset[tuple[str, Any]], Decoder] = {}
        self._characters_read = 0

    def __reduce__(self) -> tuple[type["Decoders"], tuple[Model]]:
        return Decoders, (self._model,)

    def kept(self, options: dict[str, Any], characters: int) -> Decoder:
        """Return the decoder for some options, which is about to read so many characters."""
        key, count = frozenset(options.items()), len(self._by_options)
        if count > _MOST_DECODERS or (count > 1 and self._characters_read > _MOST_CHARACTERS):
            self._by_options.clear()
            self._characters_read = 0
        if key not in self._by_options:
            self._by_options[key] = self.new(Options(**options))
        self._characters_read += characters
        return self._by_options[key]

    def new(self, options: Options) -> Decoder:
        """Return a decoder that is not kept, and whose memory is freed soon after its last use."""
        track_owner(decoder := Decoder(self._model, options))
        return decoder
