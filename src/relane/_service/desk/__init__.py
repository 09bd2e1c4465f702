"""The desk: the tape chart of one file, and edits to it.

The page sends an ``edit``, ``planning`` answers with a proposal, and ``previews`` shows it.
``Desk`` keeps the accepted revisions, and ``Source`` reads and replaces the file.
"""
