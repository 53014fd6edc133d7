"""The parts of tools/compare-ldview."""
