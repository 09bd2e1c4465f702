"""Files and frames in and out.

``formats`` turns bytes into a ``Table`` of cells and back. ``ledger`` reads the bookings in a
table, ``assignment`` gives them lanes, and ``survey`` finds their clashes and load.
"""
