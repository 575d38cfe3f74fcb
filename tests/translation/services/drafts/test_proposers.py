from tests.station import client_of, pick, run_jobs, target_of
from tests.translation.services.drafts.steps import drafted, drafts, options
from translation.formats.units import Unit
from translation.models import State
from translation.models.memory import MemoryUnit
from translation.services.drafts import engines
from translation.services.managing.readiness import languages_without_drafts
from translation.services.resources import dictionaries, grammars, memory, memory_upkeep
from translation.services.targets import want_new_drafts

XLIFF = """<xliff version="1.2" xmlns="urn:oasis:names:tc:xliff:document:1.2">
<file original="a" datatype="plaintext" source-language="en" target-language="fr"><body>
<trans-unit id="1"><source>The train leaves in the morning.</source>{}</trans-unit>
</body></file></xliff>"""


def suggestion(text, score):
    return f'<alt-trans match-quality="{score}"><target>{text}</target></alt-trans>'


def switch_on_grammar(project, *languages):
    for language in languages:
        grammars.switch_grammar(grammars.add_grammar(project, language), on=True)


def test_a_project_with_nothing_says_so_and_gives_one_piece_of_advice(bare_project, admin, deepl):
    assert drafts(drafted(bare_project, admin, "Hello."), "fr") == [""]
    page = client_of(admin).get(bare_project.get_absolute_url()).text
    assert "Download a model that runs on this machine" in page
    assert "Helsinki-NLP/opus-mt-en-de (about 300 MB, CC-BY-4.0)" in page
    assert "/#" not in page

    switch_on_grammar(bare_project, "fr")
    assert languages_without_drafts(bare_project) == ["de"]
    engines.switch_engine(bare_project, deepl, ["de"])
    assert languages_without_drafts(bare_project) == []


def test_a_grammar_alone_drafts_and_a_choice_of_structure_carries_over(bare_project, admin):
    switch_on_grammar(bare_project, "fr", "de")
    document = drafted(bare_project, admin, "Entertaining children can be expensive.")
    assert drafts(document, "de") == ["Unterhaltsame Kinder können teuer sein."]
    pick(target_of(document, "fr"), admin, "Divertir")
    run_jobs()
    assert drafts(document, "fr") == ["Divertir les enfants peut être cher."]
    assert drafts(document, "de") == ["Kinder zu unterhalten kann teuer sein."]


def test_a_files_suggestions_give_a_draft_and_options_with_no_model(bare_project, admin):
    partial, full = "Le train part le soir.", "Le train part le matin."
    file = XLIFF.format(suggestion(partial, 80) + suggestion(full, 100))
    target = target_of(drafted(bare_project, admin, file, "a.xlf"), "fr")
    assert (target.text, target.state) == (full, State.DRAFT)
    assert any("soir" in text and by == ["file"] for text, by in options(target).items())


def test_a_partial_match_in_the_file_does_not_displace_the_model(project, admin):
    file = XLIFF.format(suggestion("Le bus part le soir.", 70))
    target = target_of(drafted(project, admin, file, "a.xlf"), "fr")
    assert "train" in target.text
    assert "matin" in target.text
    assert any("soir" in text for text in options(target))


def test_a_translation_in_the_file_stays_and_gets_the_models_words_as_options(project, admin):
    text = "Le convoi part le matin."
    file = XLIFF.format(f'<target state="needs-review-translation">{text}</target>')
    target = target_of(drafted(project, admin, file, "a.xlf"), "fr")
    assert (target.text, target.state) == (text, State.EDITED)
    assert any("train" in each for each in options(target))


def test_an_exact_match_outranks_an_engine_and_needs_no_model(bare_project, admin, deepl):
    unit = Unit("Mind the gap.", "Vorsicht an der Bahnsteigkante.")
    memory_upkeep.add_units(memory.own_memory(bare_project), "de", [unit], "old.tmx")
    engines.switch_engine(bare_project, deepl, ["de"])
    document = drafted(bare_project, admin, "Mind the gap.\nHello.")
    assert drafts(document, "de") == [unit.target, "DE Hello."]
    assert target_of(document, "de").chart.origin == "memory"


def test_a_close_match_teaches_the_model_a_word_until_it_is_deleted(project, admin):
    unit = Unit("The funicular leaves in the evening.", "Le téléphérique part le soir.")
    memory_upkeep.add_units(memory.own_memory(project), "fr", [unit], "old.tmx")
    document = drafted(project, admin, "The funicular leaves in the morning.")
    assert drafts(document, "fr") == ["Le téléphérique part le matin."]

    MemoryUnit.objects.all().delete()
    want_new_drafts(project)
    run_jobs()
    assert "téléphérique" not in drafts(document, "fr")[0]


def test_a_dictionary_gives_a_word_that_the_model_lacks(project, admin, tmp_path):
    (tmp_path / "words.tsv").write_text("en\tfr\nferry\tbac\n")
    dictionaries.add_dictionary(project, [tmp_path / "words.tsv"], "en", "fr")
    document = drafted(project, admin, "The ferry leaves in the morning.")
    assert "bac" in drafts(document, "fr")[0]
