"""The routes under ``/v1``. The server only passes bytes; workers read, plan and answer."""
