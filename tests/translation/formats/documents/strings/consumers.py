"""What each format's own program makes of a file: the text that it has under each key."""

import json
import plistlib
import re
import shutil
import subprocess

import pytest
from fluent.runtime import FluentBundle, FluentResource

LRELEASE = shutil.which("lrelease", path="/usr/lib/qt6/bin")
JAVA = """
import java.io.*; import java.text.*; import java.util.*;
class Show { public static void main(String[] files) throws Exception {
    var texts = new PropertyResourceBundle(new FileInputStream(files[0]));
    var out = new PrintStream(System.out, true, "UTF-8");
    for (var key : new TreeSet<>(texts.keySet())) {
        var text = texts.getString(key);
        out.print((text.contains("{0") ? MessageFormat.format(text, 5) : text) + "\\0");
    }
} }
"""
RUBY = """
require "i18n"; require "json"
I18n.load_path = [ARGV[0]]
puts JSON.generate(I18n.t(".", locale: ARGV[1]))
"""


def needs(program):
    return pytest.mark.skipif(not (program and shutil.which(program)), reason=f"needs {program}")


def run(*command):
    done = subprocess.run(command, capture_output=True, encoding="utf-8", check=False)
    assert done.returncode == 0, done.stderr
    return done.stdout + done.stderr


def saved(folder, name, data):
    (folder / name).parent.mkdir(parents=True, exist_ok=True)
    (folder / name).write_bytes(data if isinstance(data, bytes) else data.encode())
    return folder / name


def aapt(data, folder):
    """aapt2's listing of the compiled file."""
    run("aapt2", "compile", saved(folder, "values-fr/strings.xml", data), "-o", folder)
    return run("aapt2", "dump", "apc", folder / "values-fr_strings.arsc.flat")


def java(data, folder):
    files = saved(folder, "Show.java", JAVA), saved(folder, "a.properties", data)
    return run("java", *files).split("\0")[:-1]


def rails(data, language, folder):
    return json.loads(run("ruby", "-Ku", "-e", RUBY, saved(folder, "a.yml", data), language))


def lrelease(data, folder):
    """How many translations it compiled. It must have had nothing to complain of."""
    said = run(LRELEASE, saved(folder, "a.ts", data))
    assert "Removed plural forms" not in said
    return int(re.search(r"\((\d+) finished", said)[1])


def fluent(text, language):
    resource = FluentResource(text)
    assert not [each for each in resource.body if type(each).__name__ == "Junk"]
    bundle = FluentBundle([language], use_isolating=False)
    bundle.add_resource(resource)

    def show(key, attribute=None, **arguments):
        message = bundle.get_message(key)
        pattern = message.attributes[attribute] if attribute else message.value
        shown, errors = bundle.format_pattern(pattern, arguments)
        assert not errors
        return shown

    return show


def plist(text):
    return plistlib.loads(text.encode())
