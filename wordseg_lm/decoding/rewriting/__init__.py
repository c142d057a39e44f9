"""The optional steps that change more than word spacing: letters, or the spaces round punctuation."""
