"""What a board can still sell: how many stays fit, which are hidden, and how to uncover them."""
