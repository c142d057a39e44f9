"""How the CPU time of a run is shared between its first process and its workers.

python -m tests.benchmarks.parallel CORPORA [WORDS]
"""

import gzip
import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

from tests.benchmarks.corpora import Corpora, write_lines
from tests.benchmarks.running import print_table
from wordseg_lm.commands.counts import Counts
from wordseg_lm.commands.work import CountingDecoder
from wordseg_lm.decoding.decoder import Decoder
from wordseg_lm.model.model import Model
from wordseg_lm.options import Options

WORDS, SHARDS, ROW_GROUP = 4_000_000, 8, 100_000
FILTER = "--max-perplexity 10000 --min-fluency 0.1"
# Each run, with the most that its first process may take under --jobs 2.
RUNS = {
    "text": ("segment corpus.txt -o out.txt", 0.04),
    "JSON Lines": ("segment corpus.jsonl --field text -o out.jsonl", 0.04),
    "a folder of gzip shards": ("segment shards --field text -o out", 0.04),
    "a `score` filter on JSON Lines": (f"score corpus.jsonl --field text {FILTER} -o out.jsonl", 0.04),
    "Parquet": ("segment corpus.parquet --field text -o out.parquet", 0.08),
    "`--format changes`": ("segment corpus.txt --format changes -o out.tsv", 0.08),
}
_MEASURED = """
import os, sys
from wordseg_lm.commands.main import main
status = main()
times = os.times()
print(times.user + times.system, times.children_user + times.children_system)
sys.exit(status)
"""


class CpuTime(NamedTuple):
    first_process: float
    workers: float


def cpu_time(command, folder):
    arguments = [sys.executable, "-c", _MEASURED, *command.split(), "--quiet"]
    return CpuTime(*map(float, subprocess.check_output(arguments, cwd=folder).split()))


def write_corpus(folder, lines):
    """Write the same sentences as text, JSON Lines, gzip shards and Parquet."""
    import pyarrow.parquet

    write_lines(folder / "corpus.txt", lines)
    records = [
        json.dumps({"id": index, "text": line}, ensure_ascii=False) for index, line in enumerate(lines)
    ]
    write_lines(folder / "corpus.jsonl", records)
    (folder / "shards").mkdir()
    for shard in range(SHARDS):
        text = "".join(record + "\n" for record in records[shard::SHARDS])
        (folder / f"shards/{shard}.jsonl.gz").write_bytes(gzip.compress(text.encode(), 4))
    table = pyarrow.table({"id": range(len(lines)), "text": lines})
    pyarrow.parquet.write_table(table, folder / "corpus.parquet", row_group_size=ROW_GROUP)


def speed_up(cpu, cores):
    """Apply Amdahl's law, as if no worker ever worked while the first process does."""
    return sum(cpu) / (cpu.first_process + cpu.workers / cores)


def counting_cost(lines):
    """Time two decoders in turn on each block, since whole runs vary by more than the difference."""
    plain, counting = Decoder(Model(), Options()), CountingDecoder(Model(), Options())
    counting.counts, seconds = Counts(), {plain: 0.0, counting: 0.0}
    for block, start in enumerate(range(0, len(lines), 500)):
        for decoder in (plain, counting) if block % 2 else (counting, plain):
            started = time.process_time()
            decoder.repaired("\n".join(lines[start : start + 500]))
            seconds[decoder] += time.process_time() - started
    return seconds[counting] / seconds[plain] - 1


def main(corpora, words=WORDS):
    lines, remaining = [], int(words)
    for line in Corpora(corpora).large():
        lines.append(line)
        if (remaining := remaining - len(line.split())) <= 0:
            break
    with tempfile.TemporaryDirectory() as name:
        write_corpus(folder := Path(name), lines)
        rows, misses = [], []
        for title, (command, most) in RUNS.items():
            one_job, two_jobs = sum(cpu_time(command, folder)), cpu_time(f"{command} --jobs 2", folder)
            share, growth = two_jobs.first_process / sum(two_jobs), sum(two_jobs) / one_job - 1
            speed_ups = [f"{speed_up(two_jobs, cores):.0f}" for cores in (16, 64)]
            rows.append([title, f"{one_job:.1f}", f"{growth:+.0%}", f"{share:.1%}", *speed_ups])
            if share > most or growth > 0.2:
                misses.append(title)
        heading = ["run", "CPU seconds, one job", "more with two", "first process", "16 cores", "64 cores"]
        print_table(heading, rows)
    print(f"\nCounting for --report adds {counting_cost(lines[::10]):.0%} to the repair of text.")
    if misses:
        sys.exit(f"over their targets: {', '.join(misses)}")


if __name__ == "__main__":
    main(*sys.argv[1:])
