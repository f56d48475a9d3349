import pytest

import fibersec as fs
from support import beam


def test_report_of_a_section(tmp_path):
    analyses = ["properties", {"method": "ultimate-moment", "axial_force": "-123 kN"}]
    results = fs.write_report(tmp_path / "b.html", beam(), analyses, title="Beam <B1>")
    page = (tmp_path / "b.html").read_text(encoding="utf-8")
    assert "Beam &lt;B1&gt;" in page and "-123" in page
    assert f"{results[1].values['moment'] / 1e6:.4g}" in page


def test_a_failure_is_written_and_raised(tmp_path):
    crushed = fs.Member(beam(), axial_force=-1e8)
    with pytest.raises(fs.NoSolutionError, match=r"analyses\[0\]"):
        fs.write_report(tmp_path / "b.html", crushed, "ultimate-moment")
    assert "No answer" in (tmp_path / "b.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("name", "options", "text"),
    [
        ("b.pdf", {"analyses": "properties"}, "must end in .html"),
        ("b.html", {}, "nothing to report"),
        ("b.html", {"analyses": "properties", "units": "metric"}, "units should be"),
    ],
)
def test_bad_input_writes_nothing(tmp_path, name, options, text):
    with pytest.raises(fs.InputError, match=text):
        fs.write_report(tmp_path / name, beam(), **options)
    assert not (tmp_path / name).exists()
