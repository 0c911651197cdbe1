"""The man pages and the completion say what --help says."""
import re

from installation import expect_equal

# Prints the completions of the last word, and "FILES" where readline is left to offer files.
COMPLETE = r"""
source "$1"
shift
compopt() { [[ $* != '-o default' ]] || echo FILES; }
COMP_WORDS=("$@")
COMP_CWORD=$(($# - 1))
function=$(complete -p "$1" | cut -d ' ' -f 3)
"$function" "$1" "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"
printf '%s\n' "${COMPREPLY[@]}"
"""


def list_commands(it):
    commands = re.findall(r"^  (\S+)", it.cli("--help").split("Commands:")[1].split("\n\n")[0],
                          re.MULTILINE)
    assert "scan" in commands
    return commands


def list_options(text):
    """The long options of a help text, less those that GLib adds for its own help."""
    return set(re.findall(r"^ +(?:-\w, )?(--(?!help-)[\w-]+)", text, re.MULTILINE))


def list_window_options(it):
    return list_options(it.run(it.prefix / "bin/nodetune", "--help"))


def read_page(it, program):
    return (it.share / f"man/man1/{program}.1").read_text().replace(r"\-", "-")


def find_options(text):
    return set(re.findall(r"--[a-z-]+", text))


def complete(it, *words):
    script = it.share / "bash-completion/completions" / words[0]
    return set(it.run("bash", "--norc", "-c", COMPLETE, "bash", script, *words).split())


def test_each_program_has_a_man_page_that_formats_without_a_warning(it):
    for program in (it.prefix / "bin").iterdir():
        page = it.share / f"man/man1/{program.name}.1"
        expect_equal(it.run("groff", "-man", "-Tutf8", "-ww", "-z", page), "")
        assert f"Nodetune {it.version()}" in page.read_text()


def test_the_man_page_has_each_command_with_its_options(it):
    text = read_page(it, "nodetune-cli").split(".SH COMMANDS")[1].split("\n.SH")[0]
    sections = dict(re.findall(r'\.SS "(\w+)(.*?)(?=\n\.SS|\Z)', text, re.DOTALL))
    expect_equal(list(sections), list_commands(it))
    for command, section in sections.items():
        expect_equal((command, find_options(section) | {"--help"}),
                     (command, list_options(it.cli(command, "--help"))))


def test_the_windows_man_page_and_completion_have_its_options(it):
    it.need_window()
    expect_equal(find_options(read_page(it, "nodetune")), list_window_options(it))
    expect_equal(complete(it, "nodetune", "--"), list_window_options(it))
    expect_equal(complete(it, "nodetune", "--listen-only", ""), {"FILES"})


def test_the_completion_has_each_command_with_its_options(it):
    expect_equal(complete(it, "nodetune-cli", ""), {*list_commands(it), "--help", "--version"})
    for command in list_commands(it):
        expect_equal((command, complete(it, "nodetune-cli", command, "--")),
                     (command, list_options(it.cli(command, "--help"))))


def test_the_completion_knows_which_options_take_a_value(it):
    for command in list_commands(it):
        text = it.cli(command, "--help")
        for option in list_options(text):
            takes_value = re.search(rf"{option} [A-Z]", text.split("Options:")[1]) is not None
            offers_options = "--help" in complete(it, "nodetune-cli", command, option, "-")
            expect_equal((command, option, offers_options), (command, option, not takes_value))


def test_the_completion_offers_values_and_arguments(it):
    for line, expected in {
        "scan --bus si": {"sim:"},
        "monitor --format = c": {"csv", "candump"},
        "nmt --bus can0 5 re": {"reset", "reset-comm"},
        "nmt --bus sim : all st": {"start", "stop"},
        "lss set": {"set-id", "set-bitrate"},
        "apply --store 5 b": {"FILES"},
        "apply b": set(),
    }.items():
        expect_equal((line, complete(it, "nodetune-cli", *line.split())), (line, expected))


def test_the_types_that_are_offered_are_accepted(it):
    types = complete(it, "nodetune-cli", "read", "--type", "")
    assert "u32" in types
    for name in types:
        # Wrong usage would be status 2, before the bus is looked for.
        it.run(it.prefix / "bin/nodetune-cli", "read", "1", "1000", "--type", name,
               "--bus", "sim:no-such-device@1", status=1)
