"""Where each booking is: its lane, building and pool, and how many lanes it takes."""
