"""Writes out the arithmetic of a small table, for the glass box, the practice problems and the worksheets' key."""
