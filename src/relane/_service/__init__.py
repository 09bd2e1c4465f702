"""``relane serve``: the ``api`` for programs and the ``desk`` for people, behind one ``guard``."""
