"""Files, frames and JSON in and out. Nothing here plans.

``formats`` turns bytes into a ``Table`` of cells and back, ``ledger`` reads the bookings in a
table, and ``problems`` joins those with the options of a call.
"""
