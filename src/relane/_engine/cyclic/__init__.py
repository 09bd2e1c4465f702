"""Timetables that repeat, in which an entry keeps its lane in every period."""
