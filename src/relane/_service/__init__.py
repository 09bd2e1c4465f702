"""``relane serve``: the ``api`` for programs and the ``desk`` for planners, behind one ``guard``."""
