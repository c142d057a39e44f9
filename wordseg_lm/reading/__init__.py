"""Files to lines of text, whatever their compression and encoding."""
