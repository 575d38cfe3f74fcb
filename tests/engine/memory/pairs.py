from engine.memory.similarity import best_matches


def similarity(first, second):
    return best_matches(first, [(0, second)], minimum=0)[0].percent
