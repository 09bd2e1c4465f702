"""A file's rows as plain ones: a booking in each row, and a column for each role.

``plain`` leads the way. The modules in ``when``, ``live`` and ``where`` each know one shape that
exports come in.
"""
