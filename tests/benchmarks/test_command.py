import pytest

from benchmarks.__main__ import PAGE, main
from benchmarks.report import Report, between_markers, machine, share
from benchmarks.sections import SECTIONS


@pytest.fixture
def page(tmp_path):
    path = tmp_path / "page.md"
    path.write_bytes(PAGE.read_bytes())
    return path


def test_a_quick_run_needs_no_data_and_leaves_the_page_alone(page, capsys):
    main(["logs", "streams", "--quick", "--page", str(page)])
    printed = capsys.readouterr()
    assert "| Camp site | 40 | 400 |" in printed.out
    assert "logs: skipped" in printed.err
    assert page.read_bytes() == PAGE.read_bytes()


def test_a_run_replaces_only_its_own_block(page, monkeypatch):
    def run(section):
        monkeypatch.setitem(SECTIONS, section, lambda settings: Report([r"new \1 table"]))
        main([section, "--page", str(page)])
        return page.read_text(encoding="utf-8")

    def outside(text):
        for name in ("scale", "command"):
            block = between_markers(text, name)
            text = text[: block.start] + text[block.stop :]
        return text

    run("scale")
    text = run("command")
    block = text[between_markers(text, "scale")]
    assert block == f"\nnew \\1 table\n\n*{machine()}, seed 0.*\n\n"
    assert outside(text) == outside(PAGE.read_text(encoding="utf-8"))


def test_the_page_has_a_place_for_every_section():
    text = PAGE.read_text(encoding="utf-8")
    assert all(text.count(f"<!-- begin {name} -->") == 1 for name in SECTIONS)


def test_only_all_is_shown_as_all():
    assert share(9_999, 10_000) == "99.9%"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["fast"], "no section is named 'fast'"),
        (["--hotel", "missing.csv"], "missing.csv"),
        (["--data", "."], "holds none of the files"),
        (["--page", "blank.md"], "lacks <!-- begin logs -->"),
    ],
)
def test_bad_arguments_stop_the_run_before_it_starts(
    arguments, message, capsys, tmp_path, monkeypatch
):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "blank.md").touch()
    with pytest.raises(SystemExit, match="2"):
        main(arguments)
    assert message in capsys.readouterr().err
