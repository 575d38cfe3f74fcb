"""Model-written corpora in the shapes of Juola's thesis. Each shape draws one pair."""

from random import Random


def table(text):
    """`a = b, c = d = e` as rows of columns."""
    return [[column.strip() for column in row.split("=")] for row in text.split(",")]


def split(shape, seed, training=100, unseen=100):
    """Pairs to learn from, and other sentences whose words all occur in those."""
    random, pairs = Random(seed), {}
    while len(pairs) < training:
        pairs.setdefault(*shape(random))
    known, others = {word for source in pairs for word in source.split()}, {}
    while len(others) < unseen:
        source, target = shape(random)
        if source not in pairs and known.issuperset(source.split()):
            others[source] = target
    return list(pairs.items()), list(others.items())


THINGS = table("letter = chitthi, box = sanduq, book = kitab, knife = chhuri, hat = topi")
PLACES = table("shop = dukan, office = daftar, house = ghar, table = mez, chair = kursi")
PEOPLE = table("man = admi, boy = larka, servant = naukar")
POSTPOSITIONS = table("in = men, on = par, from = se, to = ko")


def urdu(random):
    """Commands and copular sentences: verb last, postpositions, no articles."""

    def phrase(nouns):
        article, (noun, word) = random.choice(["the", "the", "a"]), random.choice(nouns)
        return f"{article} {noun}", word

    (thing, chiz), (place, jagah) = phrase(THINGS), phrase(PLACES)
    (preposition, after), kind = random.choice(POSTPOSITIONS), random.random()
    if kind < 0.3:
        (subject, word), (preposition, after) = (
            phrase(THINGS + PEOPLE),
            random.choice(POSTPOSITIONS[:2]),
        )
        return f"{subject} is {preposition} {place}", f"{word} {jagah} {after} hai"
    if kind < 0.5:
        verb, word = random.choice(table("wait = thairo, sit = baitho, come = ao"))
        return f"{verb} {preposition} {place}", f"{jagah} {after} {word}"
    verb, word = random.choice(table("bring = lao, put = rakho, send = bhejo, take = lo"))
    if kind < 0.6:
        return f"{verb} {thing}", f"{chiz} {word}"
    return f"{verb} {thing} {preposition} {place}", f"{chiz} {jagah} {after} {word}"


NOUNS = table(
    "man = homme = m, cat = chat = m, glass = verre = m, dog = chien = m,"
    "woman = femme = f, car = voiture = f, girl = fille = f, door = porte = f"
)
DETERMINERS = table(
    "the = le = la, the = le = la, a = un = une, this = ce = cette, that = ce = cette"
)
VERBS = table(
    "washes = wash = lave, hides = hide = cache, touches = touch = touche,"
    "kisses = kiss = embrasse, creates = create = crée, sees = see = voit"
)


def french(random):
    """Gender, four senses of `that`, clitics, reflexives and `ne ... pas`."""

    def phrase(depth):
        (determiner, *forms), (noun, word, gender) = map(random.choice, (DETERMINERS, NOUNS))
        source, target = f"{determiner} {noun}", f"{forms[gender == 'f']} {word}"
        kind = random.random() if depth else 1
        if kind < 0.13:
            said, dit = predicate(depth - 1)
            return f"{source} that {said}", f"{target} qui {dit}"
        if kind < 0.24:
            (who, qui), (verb, _, word) = subject(depth - 1), random.choice(VERBS)
            return f"{source} that {who} {verb}", f"{target} que {qui} {word}"
        return source, target

    def subject(depth):
        return (
            random.choice(table("he = il, she = elle")) if random.random() < 0.2 else phrase(depth)
        )

    def predicate(depth):
        (verb, bare, word), kind, rest, reste = random.choice(VERBS), random.random(), "", ""
        if kind < 0.15:
            verb, bare, word = random.choice(VERBS[:2])
            word = f"se {word}"
        elif kind < 0.4:
            rest, clitic = random.choice(table("him = le, her = la"))
            word = f"{clitic} {word}"
        else:
            rest, reste = phrase(depth)
        if random.random() < 0.2:
            verb, word = f"does not {bare}", f"ne {word} pas"
        return f"{verb} {rest}".strip(), f"{word} {reste}".strip()

    (who, qui), (said, dit) = subject(1), predicate(1)
    return f"{who} {said}", f"{qui} {dit}"


MORE_NOUNS = (
    THINGS + PLACES + PEOPLE + table("key = chabi, room = kamra, garden = bagh, pen = qalam")
)
POINTERS = table("the = , the = , a = , this = yih, that = wuh, my = mera")
QUALITIES = table("red = lal, clean = saf, heavy = bhari")
COMPOUNDS = POSTPOSITIONS + table("near = ke pas, under = ke niche, behind = ke piche")


def wider_urdu(random):
    """Also adjectives, possessives, postpositions of two words, prohibitions and statements."""

    def phrase():
        words = [random.choice(POINTERS), random.choice(QUALITIES), random.choice(MORE_NOUNS)]
        del words[1 : 1 + (random.random() < 0.8)]
        return [" ".join(side).strip() for side in zip(*words, strict=True)]

    (thing, chiz), (place, jagah), (before, after) = phrase(), phrase(), random.choice(COMPOUNDS)
    where, kahan, kind = f"{before} {place}", f"{jagah} {after}", random.random()
    if kind < 0.2:
        copula, word = random.choice(table("is = hai, was = tha, is not = nahin hai"))
        return f"{thing} {copula} {where}", f"{chiz} {kahan} {word}"
    if kind < 0.4:
        verb, word = random.choice(
            table("sees = dekhta hai, brings = lata hai, buys = kharidta hai")
        )
        return f"{thing} {verb} {place}", f"{chiz} {jagah} {word}"
    if kind < 0.55:
        verb, word = random.choice(table("wait = thairo, sit = baitho, go = jao"))
        rest, baqi = where, kahan
    else:
        verb, word = random.choice(table("bring = lao, put = rakho, send = bhejo, take = le jao"))
        rest, baqi = (thing, chiz) if kind < 0.7 else (f"{thing} {where}", f"{chiz} {kahan}")
    if random.random() < 0.15:
        verb, word = f"do not {verb}", f"mat {word}"
    return f"{verb} {rest}", f"{baqi} {word}"


COLOURS = table("green = vert = verte, black = noir = noire, heavy = lourd = lourde")
OTHER_NOUNS = NOUNS + table("boy = garçon = m, book = livre = m, potato = pomme de terre = f")
SUBJECTS = table("he = il = m, she = elle = f, John = Jean = m, Mary = Marie = f")


def wider_french(random):
    """Also names, adjectives that agree, reported speech, `herself`, capitals and full stops."""

    def phrase(depth):
        (determiner, *forms), (noun, word, gender) = map(random.choice, (DETERMINERS, OTHER_NOUNS))
        if random.random() < 0.2:
            colour, *endings = random.choice(COLOURS)
            noun, word = f"{colour} {noun}", f"{word} {endings[gender == 'f']}"
        source, target = f"{determiner} {noun}", f"{forms[gender == 'f']} {word}"
        kind = random.random() if depth else 1
        if kind < 0.12:
            said, dit = predicate(0, gender)
            return f"{source} that {said}", f"{target} qui {dit}", gender
        if kind < 0.2:
            (who, qui, _), (verb, _, word) = subject(0), random.choice(VERBS)
            return f"{source} that {who} {verb}", f"{target} que {qui} {word}", gender
        return source, target, gender

    def subject(depth):
        return random.choice(SUBJECTS) if random.random() < 0.3 else phrase(depth)

    def predicate(depth, gender):
        (verb, bare, word), kind, rest, reste = random.choice(VERBS), random.random(), "", ""
        if kind < 0.08:
            verb, bare, word = random.choice(table("sleeps = sleep = dort, falls = fall = tombe"))
        elif kind < 0.16:
            verb, bare, word = random.choice(VERBS[:2])
            word = f"se {word}"
        elif kind < 0.24:
            rest, word = "herself" if gender == "f" else "himself", f"se {word}"
        elif kind < 0.42:
            rest, clitic = random.choice(table("him = le, her = la, me = me"))
            word = f"{clitic} {word}"
        else:
            rest, reste, _ = random.choice(SUBJECTS[2:]) if kind < 0.5 else phrase(depth)
        if random.random() < 0.15:
            verb, word = f"does not {bare}", f"ne {word} pas"
        return f"{verb} {rest}".strip(), f"{word} {reste}".strip()

    def sentence(depth):
        (who, qui, gender), kind = subject(depth), random.random()
        if kind < 0.1 and depth:
            (verb, word), (said, dit) = (
                random.choice(table("says = dit, thinks = pense")),
                sentence(0),
            )
            return f"{who} {verb} that {said}", f"{qui} {word} que {dit}"
        if kind > 0.92:
            colour, *endings = random.choice(COLOURS)
            return f"{who} is {colour}", f"{qui} est {endings[gender == 'f']}"
        said, dit = predicate(depth, gender)
        return f"{who} {said}", f"{qui} {dit}"

    return tuple(f"{side[0].upper()}{side[1:]}." for side in sentence(1))
