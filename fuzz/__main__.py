"""``python -m fuzz TARGET FOLDER [SECONDS]``: the corpus and the findings are kept in FOLDER."""

import hashlib
import sys
import traceback
from pathlib import Path

import atheris

# Formats are imported when they are first met, so the hook that instruments them must stay on.
atheris.instrument_imports(include=["relane"]).__enter__()


def main(name, folder, seconds="60"):
    from relane._tables import limits

    from .seeds import words_in
    from .targets import LIMITS, TARGETS

    vars(limits).update(LIMITS)
    target, examples = TARGETS[name]
    corpus, findings = Path(folder, "corpus", name), Path(folder, "findings")
    for path in (corpus, findings):
        path.mkdir(parents=True, exist_ok=True)
    for number, example in enumerate(examples):
        (corpus / f"seed{number}").write_bytes(example)
    words = corpus.with_suffix(".dict")
    words.write_bytes(b"".join(b'"%s"\n' % word for word in words_in(examples)))

    def attempt(data):
        """Keep the shortest input for each place that raises, and go on."""
        try:
            target(data)
        except Exception as error:
            place = [(f.name, f.line) for f in traceback.extract_tb(error.__traceback__)[-2:]]
            path = findings / f"{name}-{hashlib.sha1(repr(place).encode()).hexdigest()[:8]}"
            if not path.exists() or len(data) < path.stat().st_size:
                path.write_bytes(data)
                path.with_suffix(".txt").write_text(traceback.format_exc(), errors="replace")

    options = {
        "max_total_time": seconds,
        "max_len": 4096,
        "timeout": 20,
        "rss_limit_mb": 2048,
        "dict": words,
        "artifact_prefix": findings / f"{name}-",
        "print_final_stats": 1,
    }
    atheris.Setup(["fuzz", str(corpus), *(f"-{k}={v}" for k, v in options.items())], attempt)
    atheris.Fuzz()


main(*sys.argv[1:])
