"""Files, frames and JSON in and out. Nothing here plans.

``formats`` turns bytes into a ``Table`` of cells and back, ``columns`` and ``shapes`` make plain
rows of it, ``ledger`` reads the bookings in those, and ``problems`` joins them with the
options of a call.
"""
