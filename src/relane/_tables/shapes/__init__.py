"""A file's rows as plain ones: a booking in each row, and a column for each role.

``plain`` leads the way, and the other modules each know one shape that exports come in.
"""
