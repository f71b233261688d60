"""The source avoids what builds here, but not on other systems or with other versions of its libraries."""
import re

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


def core_faults(text):
    """What needs Linux, x86 or libstdc++, but for that inside #if. tests/portability/run finds more."""
    unguarded = re.sub(r"^#if.*?^#endif", "", text, flags=re.DOTALL | re.MULTILINE)
    return re.findall(r"<(?:sys|linux|bits)/.*>|<(?:unistd|sched|malloc|\w*intrin)\.h>"
                      r"|std::(?:cyl_bessel_.|beta|expint|riemann_zeta|jthread)\b", unguarded)


def test_the_core_needs_no_particular_system(root):
    folders = ["model", "sim", "analysis", "experiments/interfaces/cpp"]
    files = [file for folder in folders for file in (root / folder).rglob("*.[ch]pp")]
    assert files
    assert [f"{file} has {fault}" for file in files for fault in core_faults(file.read_text())] == []


def test_a_planted_system_header_is_found_unless_it_is_guarded():
    assert core_faults("#ifdef __linux__\n#include <sched.h>\n#endif\n#include <sys/mman.h>\n") == [
        "<sys/mman.h>"]
