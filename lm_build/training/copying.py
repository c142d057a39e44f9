"""Taking the parts of one model folder into another, in the current format."""

import gzip
import json
import os
import shutil
from collections.abc import Iterable
from typing import Any

from lm_build.training.vocabulary import write_dictionary
from wordseg_lm.model import folder
from wordseg_lm.model.channel import channel_lines, read_channel
from wordseg_lm.model.model import Model
from wordseg_lm.model.weights import Weights


def write_json(path: str, name: str, value: Any) -> None:
    with open(os.path.join(path, name), "w", encoding="utf-8", newline="\n") as file:
        json.dump(value, file, ensure_ascii=False, separators=(",", ":"))


def write_weights(path: str, weights: Weights) -> None:
    with open(os.path.join(path, folder.WEIGHTS), "w", encoding="utf-8", newline="\n") as file:
        file.write(json.dumps(weights, indent=1) + "\n")


def copy_parts(model: Model, names: Iterable[str], path: str) -> None:
    for name in names:
        shutil.copyfile(
            os.path.join(folder.part(model.path, model.manifest, name), name), os.path.join(path, name)
        )


def write_channel(path: str, source: str) -> None:
    with open(os.path.join(path, folder.CHANNEL), "wb") as file:
        file.write(gzip.compress("".join(channel_lines(read_channel(source))).encode(), mtime=0))


def copy_with_weights(model: Model, weights: Weights, path: str) -> None:
    """Fill an empty folder."""
    copy_parts(model, set(folder.FILES) - {folder.TRIE, folder.WEIGHTS}, path)
    common, rare = (folder.read_list(model.path, name) for name in (folder.WORDS, folder.RARE_WORDS))
    write_dictionary(path, common, rare, model.words)
    write_weights(path, weights)
    settings = {
        key: value for key, value in model.manifest.items() if key not in ("format", "built_by", "files")
    }
    folder.write_manifest(path, settings)
