"""Model-written corpora for the benchmark alone. Nothing is to be tuned on them."""

from tests.engine.induction.corpora import table

OBJECTS = table(
    "cup = piyala, mirror = aina, shoe = juta, flower = phul, spoon = chamcha, picture = taswir,"
    "blanket = kambal, watch = ghari, bottle = botal"
)
ROOMS = table(
    "cupboard = almari, bed = palang, floor = farsh, wall = diwar, station = steshan,"
    "mosque = masjid, boat = kishti"
)
OWNERS = table("doctor = hakim, soldier = sipahi, washerman = dhobi")
RELATIONS = table("in = men, on = par, from = se, inside = ke andar, towards = ki taraf")


def unseen_urdu(random):
    """Possessors that swap round `of`, adverbs, numerals, questions, and verbs of two words."""

    def phrase(nouns):
        (marker, said), (noun, word) = (
            random.choice(table("the = , the = , a = , that = woh, one = ek")),
            random.choice(nouns),
        )
        if nouns is not OWNERS and random.random() < 0.12:
            owner, malik = phrase(OWNERS)
            return f"the {noun} of {owner}", f"{malik} ka {word}"
        return f"{marker} {noun}", f"{said} {word}".strip()

    (thing, chiz), (room, jagah), (before, after) = (
        phrase(OBJECTS),
        phrase(ROOMS),
        random.choice(RELATIONS),
    )
    where, kahan, kind = f"{before} {room}", f"{jagah} {after}", random.random()
    if kind < 0.25:
        return f"{thing} is {where}", f"{chiz} {kahan} hai"
    if kind < 0.33:
        return f"where is {thing}", f"{chiz} kahan hai"
    if kind < 0.48:
        verb, word = random.choice(table("look = dekho, walk = chalo, sleep = so jao"))
        source, target = f"{verb} {where}", f"{kahan} {word}"
    else:
        verb, word = random.choice(
            table("hide = chhupao, lift = uthao, clean = saf karo, pull = khincho")
        )
        rest, baqi = (thing, chiz) if kind < 0.63 else (f"{thing} {where}", f"{chiz} {kahan}")
        source, target = f"{verb} {rest}", f"{baqi} {word}"
    if random.random() < 0.15:
        adverb, word = random.choice(table("now = ab, today = aj"))
        return f"{source} {adverb}", f"{word} {target}"
    return source, target


NOUNS = table(
    "doctor = médecin = m, rabbit = lapin = m, soldier = soldat = m, neighbour = voisin = m,"
    "pilot = pilote = m, aunt = tante = f, witch = sorcière = f, frog = grenouille = f,"
    "dancer = danseuse = f, turtle = tortue = f"
)
DETERMINERS = table("the = le = la, a = un = une, that = ce = cette, every = chaque = chaque")
VERBS = table(
    "combs = comb = peigne, dries = dry = sèche, hurts = hurt = blesse, chases = chase = chasse,"
    "draws = draw = dessine, greets = greet = salue, carries = carry = porte"
)
NAMES = table("he = il, she = elle, Peter = Pierre, Lucy = Lucie")


def unseen_french(random):
    """One word for `ne ... pas`, `who` beside `that`, possessive `her`, places and `knows that`."""

    def phrase(depth):
        (determiner, *forms), (noun, word, gender) = map(random.choice, (DETERMINERS, NOUNS))
        if random.random() < 0.1:
            determiner, forms = "her", ["son", "sa"]
        source, target = f"{determiner} {noun}", f"{forms[gender == 'f']} {word}"
        kind = random.random() if depth else 1
        if kind < 0.14:
            said, dit = predicate(0)
            return f"{source} {random.choice(['that', 'who'])} {said}", f"{target} qui {dit}"
        if kind < 0.26:
            (who, qui), (verb, _, word) = subject(0), random.choice(VERBS)
            return f"{source} that {who} {verb}", f"{target} que {qui} {word}"
        return source, target

    def subject(depth):
        return random.choice(NAMES) if random.random() < 0.3 else phrase(depth)

    def predicate(depth):
        (verb, bare, word), kind, rest, reste = random.choice(VERBS), random.random(), "", ""
        if kind < 0.18:
            verb, bare, word = random.choice(VERBS[:2])
            word = f"se {word}"
        elif kind < 0.42:
            rest, clitic = random.choice(table("him = le, her = la, you = vous"))
            word = f"{clitic} {word}"
        else:
            rest, reste = phrase(depth)
        if random.random() < 0.2:
            verb, word = f"doesnt {bare}", f"ne {word} pas"
        return f"{verb} {rest}".strip(), f"{word} {reste}".strip()

    (who, qui), (said, dit), kind = subject(1), predicate(1), random.random()
    if kind < 0.1:
        knower, savant = subject(0)
        who, qui = f"{knower} knows that {who}", f"{savant} sait que {qui}"
    elif kind < 0.22:
        place, lieu = random.choice(table("the park = le parc, the street = la rue"))
        said, dit = f"{said} in {place}", f"{dit} dans {lieu}"
    return f"{who} {said}", f"{qui} {dit}"
