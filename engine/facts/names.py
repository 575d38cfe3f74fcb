"""The names and values of fact variables. Decisions store them, so they never change."""

FACT = "fact:"  # starts each of them
ADDRESS = "fact:address"
READERS = "fact:readers"
GENDER = "fact:gender:"  # followed by `speaker`, `reader`, or a role noun or name of the source
READER, SPEAKER = "reader", "speaker"

FORMAL, FAMILIAR = ADDRESSES = ("formal", "familiar")
ONE, MANY = NUMBERS = ("one", "many")
GENDERS = ("male", "female")

# In the order of a data file's `columns`, which is also from the likeliest to the least likely.
AUDIENCES = ((FORMAL, ONE), (FORMAL, MANY), (FAMILIAR, ONE), (FAMILIAR, MANY))
