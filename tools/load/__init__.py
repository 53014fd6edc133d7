"""The runs of tools/load-test."""
