"""Copies the parts of one model folder into another, in the current format."""

import gzip
import json
import os
import shutil
from collections.abc import Iterable, Mapping
from typing import Any

from lm_build.training.vocabulary import write_dictionary
from wordseg_lm.model import folder
from wordseg_lm.model.channel import channel_lines, read_channel
from wordseg_lm.model.model import Model
from wordseg_lm.model.weights import Weights, judge_weights


def write_json(path: str, name: str, value: Any) -> None:
    """Write a compact JSON file into the folder `path`."""
    with open(os.path.join(path, name), "w", encoding="utf-8", newline="\n") as file:
        json.dump(value, file, ensure_ascii=False, separators=(",", ":"))


def weights_file(weights: Weights) -> bytes:
    """Return the contents of a folder's weights.json."""
    return (json.dumps(weights, indent=1) + "\n").encode()


def write_part(path: str, name: str, content: bytes) -> None:
    """Write a file into the folder `path`."""
    with open(os.path.join(path, name), "wb") as file:
        file.write(content)


def copy_parts(model: Model, names: Iterable[str], path: str) -> None:
    """Copy some files of a model into a folder. One that the model's format lacks is left out."""
    for name in names:
        if name in model.files:
            shutil.copyfile(model.files.paths[name], os.path.join(path, name))


def copy_judge(source: Model, other_weights: Weights, path: str) -> None:
    """Copy a model's judge into a folder, with the supplement and the weights that it was fitted with."""
    copy_parts(source, folder.JUDGE_FILES, path)
    write_part(path, folder.WEIGHTS, weights_file({**other_weights, **judge_weights(source.weights)}))


def write_channel(path: str, source: str) -> None:
    """Check the channel file `source`, and write it into the folder `path`, compressed."""
    write_part(
        path, folder.CHANNEL, gzip.compress("".join(channel_lines(read_channel(source))).encode(), mtime=0)
    )


def copy_model(model: Model, path: str, changed: Mapping[str, bytes]) -> None:
    """Copy a model into an empty folder. `changed` has other contents for some of its files."""
    copy_parts(model, folder.FILES, path)
    if folder.TRIE not in model.files:
        common, rare = (model.files.lines(name) for name in (folder.WORDS, folder.RARE_WORDS))
        write_dictionary(path, common, rare, model.words)
    for name, content in {folder.WEIGHTS: weights_file(model.weights), **changed}.items():
        write_part(path, name, content)
    settings = {
        key: value for key, value in model.manifest.items() if key not in ("format", "built_by", "files")
    }
    folder.write_manifest(path, settings)
