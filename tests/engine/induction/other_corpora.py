"""Model-written corpora with other words and constructions than those in `corpora`."""

from tests.engine.induction.corpora import table


def skewed(random, rows):
    """The first rows are the commonest, so some words are seen only once."""
    return random.choices(rows, [1 / (rank + 3) for rank in range(len(rows))])[0]


GOODS = table(
    "water = pani, bread = roti, basket = tokri, lamp = chiragh, rope = rassi, horse = ghora,"
    "cloth = kapra, paper = kaghaz, milk = dudh, fruit = phal, bag = thaila, stick = lakri"
)
SITES = table(
    "market = bazar, village = gaon, river = darya, roof = chhat, field = khet, kitchen = rasoi,"
    "bag = thaila, basket = tokri, school = madrasa, road = sarak"
)
FOLK = table("farmer = kisan, teacher = ustad, woman = aurat, child = bachcha, friend = dost")


def other_urdu(random):
    """A word list, rare words, verbs that choose their postposition, two objects, `and`."""

    def phrase(nouns):
        noun, word = skewed(random, nouns)
        marker, said = random.choice(table("the = , the = , the = , a = , your = tumhara"))
        return f"{marker} {noun}", f"{said} {word}".strip()

    (thing, chiz), (site, jagah), (who, kaun) = map(phrase, (GOODS, SITES, FOLK))
    kind = random.random()
    if kind < 0.08:
        return tuple(random.choice(GOODS + SITES + FOLK))
    if kind > 0.85:
        (other, aur) = phrase(GOODS)
        thing, chiz = f"{thing} and {other}", f"{chiz} aur {aur}"
        kind = 0.6
    if kind < 0.3:
        subject, word = random.choice([(thing, chiz), (who, kaun)])
        before, after = random.choice(table("in = men, on = par, beside = ke pas"))
        return f"{subject} is {before} {site}", f"{word} {jagah} {after} hai"
    if kind < 0.42:
        verb, word = random.choice(table("give = do, show = dikhao"))
        return f"{verb} {who} {thing}", f"{kaun} ko {chiz} {word}"
    if kind < 0.55:
        verb, before, after, word = random.choice(
            table("stay = in = men = raho, run = to = ko = dauro, return = from = se = lauto")
        )
        return f"{verb} {before} {site}", f"{jagah} {after} {word}"
    verb, before, after, word = random.choice(
        table(
            "fetch = from = se = le ao, throw = in = men = phenko, leave = on = par = chhoro,"
            "carry = to = tak = uthao, buy = from = se = kharido"
        )
    )
    return f"{verb} {thing} {before} {site}", f"{chiz} {jagah} {after} {word}"


NOUNS = table(
    "king = roi = m, queen = reine = f, horse = cheval = m, cow = vache = f, child = enfant = m,"
    "friend = amie = f, baker = boulanger = m, mouse = souris = f, wolf = loup = m,"
    "goat = chèvre = f, bird = oiseau = m, sister = sœur = f, brother = frère = m, hen = poule = f"
)
DETERMINERS = table(
    "the = le = la, the = le = la, the = le = la, a = un = une, that = ce = cette, my = mon = ma"
)
VERBS = table(
    "follows = suit, dresses = habille, watches = regarde, shaves = rase, finds = trouve,"
    "pushes = pousse, wakes = réveille, feeds = nourrit, loves = aime"
)
SIZES = table("small = petit = petite, big = grand = grande, pretty = joli = jolie")


def other_french(random):
    """Rare words, elision, adjectives before the noun, nested clauses and `ne ... jamais`."""

    def phrase(depth):
        (determiner, *forms), (noun, word, gender) = (
            skewed(random, t) for t in (DETERMINERS, NOUNS)
        )
        if random.random() < 0.15:
            size, *endings = random.choice(SIZES)
            noun, word = f"{size} {noun}", f"{endings[gender == 'f']} {word}"
        elides = determiner == "the" and word[0] in "aeo"
        source = f"{determiner} {noun}"
        target = f"l'{word}" if elides else f"{forms[gender == 'f']} {word}"
        kind = random.random() if depth else 1
        if kind < 0.15:
            said, dit = predicate(depth - 1)
            return f"{source} that {said}", f"{target} qui {dit}"
        if kind < 0.25:
            (who, qui), (verb, word) = subject(0), skewed(random, VERBS)
            return f"{source} that {who} {verb}", f"{target} que {qui} {word}"
        return source, target

    def subject(depth):
        is_pronoun = random.random() < 0.2
        return (
            random.choice(table("he = il, she = elle, one = on")) if is_pronoun else phrase(depth)
        )

    def predicate(depth):
        (verb, word), kind, rest, reste = skewed(random, VERBS), random.random(), "", ""
        if kind < 0.1:
            verb, word = random.choice(table("sings = chante, runs = court"))
        elif kind < 0.22:
            verb, word = random.choice([VERBS[1], VERBS[3], VERBS[6]])
            word = f"se {word}"
        elif kind < 0.47:
            rest, clitic = random.choice(table("him = le, her = la, them = les, us = nous"))
            word = f"{clitic} {word}"
        else:
            rest, reste = phrase(depth)
        if random.random() < 0.18:
            verb, word = f"never {verb}", f"ne {word} jamais"
        return f"{verb} {rest}".strip(), f"{word} {reste}".strip()

    (who, qui), (said, dit) = subject(1), predicate(2)
    return f"{who} {said}", f"{qui} {dit}"
