"""A model-written English-Czech dictionary with the entries that Strossa's examples need."""

from engine.lexicon.dictionary import Dictionary
from engine.lexicon.entries import Entry, Sense
from engine.lexicon.lookup import Lexicon

ENGLISH_CZECH = """
life noun život | live verb žít | base noun základna | basis noun základ | axe noun sekera
axis noun osa | means noun prostředek | mean verb znamenat | swallow noun vlaštovka
swallow verb polknout | left adjective levý | leave verb odejít | develop verb vyvinout
compute verb počítat | known adjective známý | linear adjective lineární | deal verb rozdávat
deal noun dohoda | deal_with verb zabývat_se | give verb dát | give_up verb vzdát_se
take verb vzít | take_to verb oblíbit_si | heel noun pata | function noun funkce
take_to_(one's)_heels verb vzít_nohy_na_ramena | fit_(something)_in_place verb usadit
high-pressure_pump noun vysokotlaké_čerpadlo | high adjective vysoký | pressure noun tlak
pump noun čerpadlo | overview noun přehled | super-structure noun nadstavba | the article ten
of preposition z | be verb být | problem noun problém | theoretical adjective teoretický
put_up_with verb snášet | look verb hledět | look_up verb vyhledat | can noun plechovka
"""


def dictionary_of(text, source="en", target="cs"):
    rows = (row.split() for row in text.replace("\n", "|").split("|") if row.strip())
    entries = (
        Entry(head.replace("_", " "), (Sense((said.replace("_", " "),)),), part.strip("?"))
        for head, part, said in rows
    )
    return Dictionary.of(entries, source, target)


def lexicon_of(text=ENGLISH_CZECH, source="en", target="cs"):
    return Lexicon([dictionary_of(text, source, target)])


def headwords(matches):
    return [match.headword for match in matches]
