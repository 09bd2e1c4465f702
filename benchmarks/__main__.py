"""The command: run sections, print their tables, and put them in the docs page."""

from __future__ import annotations

import argparse
import sys
from pathlib import Path
from time import perf_counter

from . import datasets
from .report import between_markers, duration, machine, replace_block
from .sections import SECTIONS
from .settings import Settings

PAGE = Path(__file__).parent.parent / "docs" / "benchmarks.md"


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="python -m benchmarks",
        description="Measure relane and its contenders. Synthetic sections need no data.",
    )
    add = parser.add_argument
    add("sections", nargs="*", metavar="SECTION", help=f"of {', '.join(SECTIONS)} (default: all)")
    add("--data", type=Path, metavar="FOLDER", help="look here for the files below")
    for name, patterns in datasets.USUAL_NAMES.items():
        add(f"--{name}", type=Path, metavar="FILE", help=f"such as {' or '.join(patterns)}")
    add("--quick", action="store_true", help="small sizes, and no page written")
    add("--seed", type=int, default=0, help="draw other synthetic streams, pins and samples")
    add("--page", type=Path, default=PAGE, help="the page to fill (default: docs/benchmarks.md)")
    add("--no-write", action="store_true", help="only print")
    return parser


def _settings(options: argparse.Namespace) -> Settings:
    """Finds the files and reads each once, so that a bad one stops the run before it starts."""
    paths = {}
    for name, patterns in datasets.USUAL_NAMES.items():
        paths[name] = getattr(options, name)
        if options.data and not paths[name]:
            found = (path for pattern in patterns for path in sorted(options.data.glob(pattern)))
            paths[name] = next(found, None)
        if paths[name]:
            getattr(datasets, name)(paths[name])
    if options.data and not any(paths.values()):
        raise ValueError(f"{options.data} holds none of the files that --help names")
    return Settings(**paths, quick=options.quick, seed=options.seed)


def _write(path: Path, name: str, text: str) -> None:
    draft = path.with_name(f"{path.name}.new")
    draft.write_text(replace_block(path.read_text(encoding="utf-8"), name, text), encoding="utf-8")
    draft.replace(path)


def main(arguments: list[str] | None = None) -> None:
    parser = _parser()
    options = parser.parse_intermixed_args(arguments)
    names = options.sections or list(SECTIONS)
    writing = not (options.quick or options.no_write)
    try:
        for name in names:
            if name not in SECTIONS:
                raise ValueError(f"no section is named {name!r}; choose from {', '.join(SECTIONS)}")
        for name in names if writing else []:
            between_markers(options.page.read_text(encoding="utf-8"), name)
        pictures = options.page.parent / "img" if writing else None
        settings = _settings(options)._replace(pictures=pictures)
    except (OSError, ValueError) as error:
        parser.error(str(error))

    for name in names:
        began = perf_counter()
        report = SECTIONS[name](settings)
        if not report.blocks:
            print(f"{name}: skipped for want of data (see --help)", file=sys.stderr)
            continue
        text = "\n\n".join([*report.blocks, f"*{machine()}, seed {settings.seed}.*"])
        print(f"## {name}\n\n{text}\n", flush=True)
        print(f"{name}: took {duration(perf_counter() - began)}", file=sys.stderr)
        if writing:
            _write(options.page, name, text)


if __name__ == "__main__":
    main()
