"""What restrictions leave open: cheap refutations first, and then HiGHS."""
