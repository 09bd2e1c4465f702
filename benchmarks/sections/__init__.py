"""Each section takes the settings and returns a report, which is empty if it lacks its data."""

from . import command, files, house, logs, repairs, scale, selling, serving

SECTIONS = {
    "logs": logs.public,
    "speed": logs.speed,
    "house": house.run,
    "streams": logs.varied,
    "saturated": logs.saturated,
    "repairs": repairs.run,
    "files": files.beside_solvers,
    "large": files.large,
    "tidying": selling.tidying,
    "availability": selling.availability,
    "scale": scale.run,
    "command": command.run,
    "serving": serving.run,
}
