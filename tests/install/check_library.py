"""libnodetune as another program gets it."""
import re

from installation import SOURCE, Skip, expect_equal

# Programs have been linked against these. Add to the list, and never take from it.
PROMISED = {
    "NODETUNE_0.1": """
        bus_close bus_open bus_set_request_gap bus_set_timeout error_quark get_version read_bytes
        read_integer read_real read_text scan sdo_abort_quark send_nmt write_bytes write_integer
        write_real write_text""",
}
STRICT = ["-Wall", "-Wextra", "-Werror"]


def find_library(it):
    return it.find("lib*/**/libnodetune.so.0")


def ask_pkg_config(it, *question):
    description = it.find("lib*/**/pkgconfig/nodetune.pc")
    if not re.search(rf"^prefix=(\${{pcfiledir}}|{re.escape(str(it.prefix))}$)",
                     description.read_text(), re.MULTILINE):
        raise Skip("moved, but built with -Dpkgconfig.relocatable=false")
    return it.run("pkg-config", *question, "nodetune", PKG_CONFIG_PATH=description.parent).split()


def list_exported(it):
    lines = it.run("nm", "--dynamic", "--defined-only", find_library(it)).splitlines()
    return {line.split()[2] for line in lines if line.split()[1] != "A"}


def test_the_library_exports_what_was_promised_and_no_more(it):
    expect_equal(list_exported(it), {f"nodetune_{name}@@{version}"
                                     for version, names in PROMISED.items()
                                     for name in names.split()})


def test_the_one_header_declares_what_is_exported_and_nothing_private(it):
    header = it.find("include/**/*.h")
    expect_equal(header, it.prefix / "include/nodetune/nodetune.h")
    expect_equal(set(re.findall(r"\b(nodetune_\w+)\(", header.read_text())),
                 {symbol.split("@")[0] for symbol in list_exported(it)})
    expect_equal(re.findall(r"\b(?:nt_|NT_|Nt[A-Z])\w*", header.read_text()), [])


def test_the_library_needs_no_toolkit(it):
    libraries = it.run("ldd", find_library(it))
    assert "libglib" in libraries and "libgtk" not in libraries, libraries


def test_pkg_config_gives_the_version_and_asks_only_for_glib(it):
    expect_equal(ask_pkg_config(it, "--modversion"), [it.version()])
    expect_equal(ask_pkg_config(it, "--libs-only-l"), ["-lnodetune", "-lglib-2.0"])


def test_the_example_is_short_and_builds_and_reads_an_object(it):
    source = SOURCE / "examples/read-object.c"
    program = it.new_folder() / "read-object"
    assert len(source.read_text().splitlines()) <= 40

    it.run("cc", "-std=c99", *STRICT, source, "-o", program,
           *ask_pkg_config(it, "--cflags", "--libs"))
    assert "libnodetune.so.0" in it.list_needed(program)

    # Axiomatic's vendor ID, by the AX031701's manual.
    found = {"LD_LIBRARY_PATH": find_library(it).parent}
    expect_equal(it.run(program, "sim:", "127", "1018", "1", **found), f"{0x55}\n")
    assert "5FFF:00" in it.run(program, "sim:", "127", "5FFF", "0", status=1, **found)


def test_the_manuals_test_bench_builds_and_passes(it):
    (code,) = re.findall(r"```c\n(.*?)```", (SOURCE / "docs/library.md").read_text(), re.DOTALL)
    source = it.new_folder() / "bench.c"
    source.write_text(code)
    it.run("cc", *STRICT, source, "-o", source.with_suffix(""),
           *ask_pkg_config(it, "--cflags", "--libs"))
    output = it.run(source.with_suffix(""), LD_LIBRARY_PATH=find_library(it).parent)
    assert re.fullmatch(r"Input 1 is at \d+ mV\n", output), output
