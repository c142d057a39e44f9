"""Repair the words of OCR documents, and keep their boxes, ids and confidences in step."""
