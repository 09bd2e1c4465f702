"""Each section takes the settings and returns a report, which is empty if it lacks its data."""

from . import command, logs, repairs, scale, serving

SECTIONS = {
    "logs": logs.public,
    "speed": logs.speed,
    "streams": logs.varied,
    "saturated": logs.saturated,
    "repairs": repairs.run,
    "scale": scale.run,
    "command": command.run,
    "serving": serving.run,
}
