"""The ladder that places a request. It knows keys and lane numbers, never dates or names.

Lanes are numbered from 0, and a set of lanes is an integer with one bit for each.
"""
