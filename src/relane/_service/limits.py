"""What one request may ask for."""

BYTES = 16 * 2**20  # of a request
LANES = 10_000  # of all pools together
WAITING = 64  # requests for which no worker is free
UPLOAD_SECONDS = 30
GRACE_SECONDS = 2  # past the deadline, in which a worker may still hand in what it has
