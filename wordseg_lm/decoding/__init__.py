"""Turns a line into words with labelled breaks. `decoder.py` runs the steps, in this order.

`reading.py` splits the line into letters and the gaps between them. `protecting/` freezes what is not Urdu
prose. `mending/` does OCR post-correction, under a noisy-channel model. Then the word breaks are chosen. In
typed text `judging/` does that, with a gradient-boosted classifier of edits, the judge. In other text
`search/` does, by beam search under an n-gram word model and a boundary model ("edges"), and `ranking/` may
rerank its candidates. `labelling/` names each break, and `rewriting/` changes letters where an option asks
for it.

A gap is the place between two letters. It is a break if a word or morpheme ends there, and otherwise a join.
A slip is a typist's spacing error. A score is a log10 probability, and a cost is minus one.
"""
