"""Alike lanes are one class. Which class an entry gets is a question of loads alone."""
