from translation.formats.documents import Segment, StoredReading, Target, extract, merge


def written(text, name, file_format, segments, targets):
    stored = StoredReading(file_format, 1, segments)
    targets = {key: Target(text) for key, text in targets.items()}
    return merge(text.encode(), name, targets, "en", "fr", stored=stored).decode()


def test_sentences_are_cut_where_they_were():
    stored = [Segment("1.1", "Stop, go."), Segment("1.2", "Stop,"), Segment("1.3", "go. Wait.")]
    result = written("Stop, go. Stop, go. Wait.", "a.txt", "text", stored, {"1.2": "Halte,"})
    assert result == "Stop, go. Halte, go. Wait."


def test_a_sentence_is_not_looked_for_inside_markup():
    page = '<p><a class="Next">Next</a></p>'
    result = written(page, "a.html", "html", [Segment("1.1", "Next")], {"1.1": "Suite"})
    assert result == '<p><a class="Next">Suite</a></p>'


def test_placeholders_of_then_and_now_come_out_as_they_were_written():
    stored = [Segment("1.1", "Ask <x1/> for %s.", codes={"<x1/>": "staff"})]
    reading = StoredReading("text", 1, stored)
    (found,) = extract(b"Ask staff for %s.", "a.txt", "en", "fr", stored=reading)
    assert (found.source, found.codes) == (stored[0].source, stored[0].codes)
    assert (
        written("Ask staff for %s.", "a.txt", "text", stored, {"1.1": "%s: <x1/>"}) == "%s: staff"
    )


def test_a_new_plural_form_takes_the_translation_of_the_same_source():
    catalogue = 'msgid "One bag"\nmsgid_plural "Bags"\nmsgstr[0] ""\nmsgstr[1] ""\n'
    stored = StoredReading("po", 1, [Segment("1[one]", "One bag"), Segment("1[other]", "Bags")])
    targets = {"1[one]": Target("Taška"), "1[other]": Target("Tašky")}
    result = merge(catalogue.encode(), "a.po", targets, "en", "cs", stored=stored).decode()
    assert 'msgstr[1] "Tašky"\nmsgstr[2] "Tašky"' in result
