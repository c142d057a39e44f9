"""Operations on a finished back-off model: mixing, pruning and renormalising."""
