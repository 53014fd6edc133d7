"""Comparing the studio look with a path tracer: see tools/compare-cycles."""
