import json

import pytest

from scripts.messages.__main__ import main
from scripts.messages.catalogues import Language
from scripts.messages.checking import mismatch

CODE = """
_("Save")
gettext_lazy("Later")
pgettext("verb", "Plan")
ngettext("One class", "%(count)d classes", count)
"""
TEMPLATE = """
    <p>
  {% blocktranslate trimmed %}It's <b>{{ share }}</b>%
     of all{% endblocktranslate %}
 {% translate "Save" %}
"""


@pytest.fixture
def project(tmp_path):
    (tmp_path / "planning/management").mkdir(parents=True)
    (tmp_path / "templates").mkdir()
    (tmp_path / "planning/words.py").write_text(CODE)
    (tmp_path / "planning/management/base.py").write_text('_("Only in a command")')
    (tmp_path / "templates/page.html").write_text(TEMPLATE)
    return tmp_path


def todo(project):
    assert main(["--language", "de", "--todo", str(project / "todo.json")], project) == 0
    return json.loads((project / "todo.json").read_text())


def merged(project, entries):
    (project / "done.json").write_text(json.dumps(entries))
    return main(["--merge", str(project / "done.json")], project)


@pytest.fixture
def translated(project):
    assert (
        merged(project, [each | {"translation": "de " + each.get("plural", each["id"])} for each in todo(project)]) == 0
    )
    assert main(["--check"], project) == 0
    return project


def test_our_own_catalogues_are_complete_and_compiled():
    assert main(["--check"]) == 0, "Run python -m scripts.messages, and translate what is new: docs/languages.md"


def test_messages_of_code_and_templates_are_listed_but_not_those_of_commands(project):
    words, page = "planning/words.py", "templates/page.html"
    assert todo(project) == [
        {"id": "Save", "locations": [words, page], "translation": ""},
        {"id": "Later", "locations": [words], "translation": ""},
        {"id": "Plan", "context": "verb", "locations": [words], "translation": ""},
        {"id": "One class", "plural": "%(count)d classes", "locations": [words], "translation": ["", ""]},
        {"id": "It's <b>%(share)s</b>%% of all", "locations": [page], "translation": ""},
    ]
    assert main(["--check"], project) == 1


def test_a_reworded_message_is_missing_and_obsolete_then_fuzzy(translated, capsys):
    (translated / "planning/words.py").write_text(CODE.replace("Later", "Later!"))
    assert main(["--check"], translated) == 1
    assert capsys.readouterr().err == "de: missing: Later!\nde: obsolete: Later\n"
    assert [each["similar"] for each in todo(translated)] == ["de Later"]
    assert main(["--check"], translated) == 1
    assert capsys.readouterr().err == "de: fuzzy: Later!\n"


def test_an_edited_catalogue_must_be_compiled_and_sound(translated, capsys):
    source = Language(translated, "de").source
    source.write_text(source.read_text().replace("de It's <b>%(share)s", "de It's <b>%(part)s"))
    assert main(["--check"], translated) == 1
    assert [line.split(": ")[1] for line in capsys.readouterr().err.splitlines()] == [
        "differing placeholders",
        "uncompiled",
    ]


def test_merging_refuses_only_the_unsound_translations(project):
    todo(project)
    entries = [{"id": "Save", "translation": "Sichern"}, {"id": "Later", "translation": "%(when)s"}]
    assert merged(project, [*entries, {"id": "Gone", "translation": "Fort"}]) == 1
    assert {"Save", "Later"} & {each["id"] for each in todo(project)} == {"Later"}


@pytest.mark.parametrize(
    ("originals", "translations", "fault"),
    [
        (["%(a)s and %(b)d"], ["%(b)d, %(a)s"], ""),
        (["%(a)s and %(b)d"], ["%(a)s and %(b)s"], "differing placeholders"),
        (["%s of %d"], ["%d of %s"], "differing placeholders"),
        (["%(a)s%%"], ["%(a)s٪"], ""),
        (["%(a)s%%"], ["%(a)s%"], "a percent sign that is not doubled"),
        (['<a href="%(url)s">x</a>'], ['<a href="%(url)s">y'], "differing markup"),
        (["One", "%(n)d"], ["Eins", "%(n)d"], ""),
        (["One", "%(n)d"], ["%(n)d", "viele"], "differing placeholders"),
    ],
)
def test_placeholders_and_markup_must_agree(originals, translations, fault):
    assert mismatch(originals, translations) == fault


def test_translators_take_a_share_each_and_merge_in_any_order(project):
    everything = todo(project)
    assert main(["--todo", str(project / "part.json"), "--shares", "2"], project) == 0
    files = [project / "part-1.json", project / "part-2.json"]
    first, second = parts = [json.loads(file.read_text()) for file in files]
    assert first + second == everything
    assert min(len(first), len(second)) > 0
    for file, part in zip(files, parts, strict=True):
        file.write_text(json.dumps([each | {"translation": each.get("plural", each["id"])} for each in part]))
    assert main(["--merge", *map(str, reversed(files))], project) == 0
    assert main(["--check"], project) == 0
