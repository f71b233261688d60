"""The source avoids what builds here but not with other versions of its libraries."""
import pytest

SOURCES = ["model", "sim", "analysis", "experiments", "tests"]


def fmt_faults(text):
    """From fmt 11 on, fmt/core.h has no format(), and fmt/format.h has no join()."""
    faults = []
    if "<fmt/core.h>" in text:
        faults.append("includes <fmt/core.h>, not <fmt/format.h>")
    if "fmt::join" in text and "<fmt/ranges.h>" not in text:
        faults.append("uses fmt::join without <fmt/ranges.h>")
    return faults


def test_fmt_is_included_as_every_version_needs(root):
    files = [file for top in SOURCES for file in (root / top).rglob("*.[ch]pp")]
    assert files
    assert [f"{file} {fault}" for file in files for fault in fmt_faults(file.read_text())] == []


@pytest.mark.parametrize("text", ["#include <fmt/core.h>\n", "#include <fmt/format.h>\nfmt::join(a, b);\n"])
def test_a_planted_use_of_fmt_is_found(text):
    assert len(fmt_faults(text)) == 1
