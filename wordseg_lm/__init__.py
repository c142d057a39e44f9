"""Urdu word segmentation."""
