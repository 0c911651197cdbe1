"""What a desktop and a software centre read, judged by their own tools."""
import configparser
import json
import shutil
from xml.etree import ElementTree

from installation import APP_ID, SOURCE, expect_equal

EDS = "application/x-canopen-eds"
DCF = "application/x-canopen-dcf"
LANGUAGE = "{http://www.w3.org/XML/1998/namespace}lang"
WAYS_OUT = ("--filesystem", "--talk-name", "--socket=session", "--socket=system", "--device=all")

ETHERNET_IP_EDS = '$ EZ-EDS Version 3.9\n[File]\n  DescText = "Drive";\n[Device]\n  VendCode = 1;\n'
OTHER_PROGRAMS = """<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="text/x-other">
    <sub-class-of type="text/plain"/><glob pattern="*.eds"/><glob pattern="*.dcf"/>
  </mime-type>
</mime-info>"""


def find_entry(it):
    it.need_window()
    return it.share / f"applications/{APP_ID}.desktop"


def read_entry(it):
    parser = configparser.ConfigParser(interpolation=None)
    parser.read(find_entry(it), encoding="utf-8")
    return parser["Desktop Entry"]


def find_metainfo(it):
    it.need_window()
    return it.share / f"metainfo/{APP_ID}.metainfo.xml"


def make_mime_database(it, others=None):
    it.need_window()
    data = it.new_folder()
    shutil.copytree(it.share / "mime/packages", data / "mime/packages")
    if others:
        (data / "mime/packages/other.xml").write_text(others)
    expect_equal(it.run("update-mime-database", "-n", data / "mime", XDG_DATA_DIRS=data), "")
    return data


def detect(it, data, name, contents):
    path = it.new_folder() / name
    path.write_bytes(contents)
    return it.run("gio", "info", "--attributes=standard::content-type", path, GIO_USE_VFS="local",
                  XDG_DATA_DIRS=f"{data}:/usr/share").split()[-1]


def test_the_desktop_entry_is_valid(it):
    expect_equal(it.run("desktop-file-validate", "--no-hints", find_entry(it)), "")
    assert (it.prefix / "bin" / read_entry(it)["Exec"].split()[0]).exists()
    assert {EDS, DCF} <= set(read_entry(it)["MimeType"].split(";"))


def test_both_icons_can_be_drawn(it):
    name = read_entry(it)["Icon"]
    for icon in (f"scalable/apps/{name}.svg", f"symbolic/apps/{name}-symbolic.svg"):
        picture = it.new_folder() / "icon.png"
        it.run("gdk-pixbuf-thumbnailer", it.share / "icons/hicolor" / icon, picture)
        assert picture.read_bytes().startswith(b"\x89PNG")


def test_the_metainfo_is_valid_and_of_this_release(it):
    it.run("appstreamcli", "validate", "--no-net", find_metainfo(it))
    component = ElementTree.parse(find_metainfo(it))
    expect_equal(component.findtext("launchable"), find_entry(it).name)
    expect_equal(component.find("releases/release").get("version"), it.version())


def test_each_screenshot_is_a_picture_of_the_project(it):
    component = ElementTree.parse(find_metainfo(it))
    images = [image.text for image in component.iter("image")]
    assert images
    for image in images:
        path = SOURCE / image.removeprefix(component.findtext("url") + "/")
        assert path.read_bytes().startswith(b"\x89PNG")


def test_the_entry_the_metainfo_and_the_types_are_in_each_language(it):
    lines = (SOURCE / "po/LINGUAS").read_text().splitlines()
    languages = {word for line in lines for word in line.partition("#")[0].split()}
    summaries = ElementTree.parse(find_metainfo(it)).findall("summary")
    comments = ElementTree.parse(it.share / f"mime/packages/{APP_ID}.xml").findall("*/{*}comment")

    assert languages
    expect_equal({element.get(LANGUAGE) for element in summaries}, {None, *languages})
    expect_equal({element.get(LANGUAGE) for element in comments}, {None, *languages})
    assert all(f"Comment[{language}]" in read_entry(it) for language in languages)


def test_eds_and_dcf_are_known_by_name_and_by_contents(it):
    data = make_mime_database(it)
    eds = (SOURCE / "eds/ax031701.eds").read_bytes()

    expect_equal(detect(it, data, "SENSOR.EDS", eds), EDS)
    expect_equal(detect(it, data, "sensor.dcf", eds), DCF)
    expect_equal(detect(it, data, "download", eds), EDS)
    expect_equal(detect(it, data, "download", ETHERNET_IP_EDS.encode()), "text/plain")


def test_another_program_keeps_its_own_eds_files(it):
    data = make_mime_database(it, OTHER_PROGRAMS)
    eds = (SOURCE / "eds/ax031701.eds").read_bytes()

    expect_equal(detect(it, data, "drive.eds", ETHERNET_IP_EDS.encode()), "text/x-other")
    expect_equal(detect(it, data, "sensor.eds", eds), EDS)
    expect_equal(detect(it, data, "sensor.dcf", eds), DCF)


def test_the_schema_compiles(it):
    it.need_window()
    compiled = it.new_folder()
    it.run("glib-compile-schemas", "--strict", f"--targetdir={compiled}",
           it.share / "glib-2.0/schemas")
    expect_equal(it.run("gsettings", "--schemadir", compiled, "get", APP_ID, "color-scheme",
                        GSETTINGS_BACKEND="memory"), "'system'\n")


def test_the_flatpak_has_can_but_no_files_and_pins_its_sources(it):
    manifest = json.loads((SOURCE / f"flatpak/{APP_ID}.json").read_text())
    local = json.loads(it.run(SOURCE / "flatpak/read-manifest", "local"))
    rights = manifest["finish-args"]

    assert {"--allow=canbus", "--share=network"} <= set(rights)
    expect_equal([right for right in rights if right.startswith(WAYS_OUT)], [])
    expect_equal(local["finish-args"], rights)
    for module in manifest["modules"]:
        for source in module["sources"]:
            assert source["type"] == "dir" or len(source["commit"]) == 40
