#!/usr/bin/python3
"""The translations and the help agree with the program.

    test-texts.py BUILD-FOLDER

Whether they are complete is for tools/check-po to say.
"""

import collections
import gettext
import re
import subprocess
import sys
import unittest
import xml.etree.ElementTree as ET
from pathlib import Path

SOURCE = Path(__file__).resolve().parents[2]
BUILD = Path(sys.argv.pop(1))
LANGUAGES = (SOURCE / "po/LINGUAS").read_text().split()
HELP_LANGUAGES = (SOURCE / "help/LINGUAS").read_text().split()


def run(*command):
    return subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)


def read_catalogue(path):
    """Every translated text of a .po or .pot file, by its English text and without a context."""
    english = subprocess.run(["msgen", path], check=True, capture_output=True).stdout
    compiled = subprocess.Popen(["msgfmt", "-o", "-", "-"], stdin=subprocess.PIPE,
                                stdout=subprocess.PIPE)
    with compiled:
        compiled.stdin.write(english)
        compiled.stdin.close()
        catalogue = gettext.GNUTranslations(compiled.stdout)._catalog
    return {key: text for key, text in catalogue.items() if isinstance(key, str) and key}


def list_pages(language):
    return sorted((BUILD / "help" / language / "nodetune").glob("*.page"))


def list_labels(page):
    return [" ".join(label.text.split()) for label in ET.parse(page).findall(".//{*}gui")]


def list_mnemonic_scopes():
    """The labels that are in sight together: those of one template, popover or menu."""
    def collect(element, labels, scopes):
        for child in element:
            if child.tag in ("menu", "template") or child.get("class") == "GtkPopover":
                scopes.append([])
                collect(child, scopes[-1], scopes)
            elif child.get("translatable") and "_" in child.text:
                labels.append(child.text)
            else:
                collect(child, labels, scopes)

    for path in sorted(SOURCE.glob("ui/*.ui")):
        scopes = [[]]
        collect(ET.parse(path).getroot(), scopes[0], scopes)
        yield from ((path.name, labels) for labels in scopes)


class Translations(unittest.TestCase):
    def test_format_strings_and_headers_are_valid(self):
        for path in [*SOURCE.glob("po/*.po"), *SOURCE.glob("help/*/*.po")]:
            result = run("msgfmt", "--check", "-o", "/dev/null", path)
            self.assertEqual((result.returncode, result.stdout), (0, ""))

    def test_placeholders_and_mnemonics_are_kept(self):
        def find_marks(text):
            return sorted(re.findall(r"\{[a-z0-9-]+\}|[#_]", text))

        for language in LANGUAGES:
            for english, text in read_catalogue(SOURCE / f"po/{language}.po").items():
                self.assertEqual(find_marks(text), find_marks(english), text)

    def test_no_two_labels_in_sight_have_the_same_mnemonic(self):
        for language in LANGUAGES:
            catalogue = read_catalogue(SOURCE / f"po/{language}.po")
            for name, labels in list_mnemonic_scopes():
                by_key = collections.defaultdict(set)
                for label in (catalogue[each] for each in labels if each in catalogue):
                    by_key[label[label.index("_") + 1].lower()].add(label)
                with self.subTest(name):
                    self.assertEqual([same for same in by_key.values() if len(same) > 1], [])


class Help(unittest.TestCase):
    def test_every_page_is_built_in_every_language(self):
        written = sorted(page.name for page in SOURCE.glob("help/C/*.page"))
        for language in ["C", *HELP_LANGUAGES]:
            self.assertEqual([page.name for page in list_pages(language)], written)

    def test_pages_are_valid_and_linked(self):
        for language in ["C", *HELP_LANGUAGES]:
            for check in ["validate", "links", "ids", "orphans"]:
                result = run("yelp-check", check, *list_pages(language))
                self.assertEqual((result.returncode, result.stdout), (0, ""))

    def test_every_label_that_it_names_is_one_of_the_program(self):
        for language in ["C", *HELP_LANGUAGES]:
            path = "po/nodetune.pot" if language == "C" else f"po/{language}.po"
            shown = {text.replace("_", "").replace("\N{NO-BREAK SPACE}", " ")
                     for text in read_catalogue(SOURCE / path).values()}
            named = {label for page in list_pages(language) for label in list_labels(page)}
            self.assertGreater(len(named), 0)
            self.assertEqual(named - shown, set())


if __name__ == "__main__":
    unittest.main()
