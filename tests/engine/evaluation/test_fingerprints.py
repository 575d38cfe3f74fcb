from engine.evaluation.fingerprints import fingerprints


def test_case_codes_and_punctuation_do_not_count():
    assert fingerprints("<g1>The train</g1> leaves, NOW!") == fingerprints("the train leaves now")


def test_a_sentence_is_found_in_its_paragraph():
    (sentence,) = fingerprints("The train leaves at noon.")
    assert sentence in fingerprints("Hurry up. The train leaves at noon. Take a seat.")


def test_a_short_piece_does_not_make_two_texts_alike():
    assert not {*fingerprints("Dr. Roth is here today.")} & {*fingerprints("Dr. Roth has left us.")}
