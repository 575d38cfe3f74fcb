import pytest

from tests.translation.formats.documents.small_files import characters, flow, idml, part
from tests.translation.formats.documents.trips import read, sources, write
from translation.formats.documents.indesign.language import indesign_language
from translation.formats.options import ReadOptions

BOLD, FRENCH = 'FontStyle="Bold"', 'AppliedLanguage="$ID/French"'
FOOTNOTE = f"<Footnote>{flow(characters('<Content><?ACE 4?> Daily</Content>'))}</Footnote>"
LINK = '<HyperlinkTextSource Self="h">{}</HyperlinkTextSource>'.format


def test_stories_are_read_from_the_top_with_their_tables_and_footnotes():
    table = f"<Table><Cell>{flow(characters('Fare'))}</Cell></Table>"
    lower = characters(
        f"<Content>Trains</Content>{FOOTNOTE}<Br/>{table}<Br/><Content>End</Content>"
    )
    data = idml(lower, characters("Title"), characters("Spare"), tops=(90, 10, 0), hidden=[2])
    told = []
    assert [(s.source, s.context) for s in read(data, "a.idml", warn=told.append)] == [
        ("Title", "Page 7"),
        ("Trains", "Page 7"),
        ("Daily", "Page 7, footnote"),
        ("Fare", "Page 7, table"),
        ("End", "Page 7"),
    ]
    assert told[0].startswith("Hidden text in a.idml is left out: Page 7.")
    assert sources(data, "a.idml", options=ReadOptions(hidden=True))[0] == "Spare"
    texts = ["Titre", "Rames", "Chaque jour", "Tarif", "Fin"]
    assert sources(write(data, "a.idml", texts), "a.idml") == texts


def test_ranges_are_joined_and_follow_their_codes():
    last = characters("<Content> now</Content><Br/><Content>Next</Content>")
    data = idml(characters("S") + characters("ee ", 'Tracking="5"') + characters("it", BOLD) + last)
    assert sources(data, "a.idml") == ["See <g1>it</g1> now", "Next"]
    story = part(write(data, "a.idml", ["<g1>Ça</g1> ici", None]), "s0.xml")
    translated = characters("Ça", f"{BOLD} {FRENCH}") + characters(" ici", FRENCH)
    assert flow(translated + characters("<Br/>", FRENCH) + characters("Next")) in story


@pytest.mark.parametrize(
    "link",
    [LINK(characters("th") + characters("is", BOLD)), characters(LINK("<Content>this</Content>"))],
    ids=["around ranges", "inside a range"],
)
def test_a_link_stays_in_one_piece(link):
    data = idml(characters("See ") + link + characters(" and ") + characters("that", BOLD))
    bold = "g3" if BOLD in link else "g2"
    merged = write(data, "a.idml", [f"<g1>a <{bold}>b</{bold}> c</g1> d"])
    assert part(merged, "s0.xml").count("<HyperlinkTextSource") == 1
    assert sources(merged, "a.idml")[0].endswith(" c</g1> d")


def test_arabic_runs_from_right_to_left():
    story = part(write(idml(characters("Hello")), "a.idml", ["مرحبا"], "ar"), "s0.xml")
    assert 'Justification="RightAlign" ParagraphDirection="RightToLeftDirection"' in story
    assert 'AppliedLanguage="$ID/Arabic"' in story


def test_languages_have_indesign_s_names():
    names = [indesign_language(code) for code in ("de-AT", "pt", "pt-PT", "hi", "zh-TW", "sw")]
    assert [name.removeprefix("$ID/") for name in names] == [
        *("de_DE_2006", "Portuguese: Brazilian", "Portuguese"),
        *("hi_IN", "Traditional Chinese", "[No Language]"),
    ]
