"""Names that a reader can follow for the relations and cases of Universal Dependencies.

Each relation has two: what the dependents are to the headword, and what its heads are. A subtype
without names of its own takes those of its type, and any other label stands as it is.
"""

NAMES = {
    "nsubj": ("its subjects", "subject of"),
    "nsubj:pass": ("its subjects in the passive", "passive subject of"),
    "obj": ("its objects", "object of"),
    "iobj": ("its indirect objects", "indirect object of"),
    "amod": ("adjectives that modify it", "nouns that it describes"),
    "advmod": ("adverbs that modify it", "words that it modifies"),
    "nmod:poss": ("its possessors", "what it possesses"),
    "compound": ("compounds with it as head", "compounds with it as dependent"),
    "compound:prt": ("its particles", "particle of"),
    "compound:lvc": (
        "light verb compounds with it as head",
        "light verb compounds with it as dependent",
    ),
    "conj": ("and/or, after it", "and/or, before it"),
    "obl": ("its obliques", "oblique of"),
    "obl:agent": ("its agents", "agent of"),
    "nmod": ("nouns that modify it", "nouns that it modifies"),
    "xcomp": ("its open complements", "open complement of"),
    "ccomp": ("its complement clauses", "complement clause of"),
    "csubj": ("its subject clauses", "subject clause of"),
    "acl": ("clauses that modify it", "nouns that its clause modifies"),
    "acl:relcl": ("its relative clauses", "relative clause of"),
    "advcl": ("its adverbial clauses", "adverbial clause of"),
    "appos": ("its appositions", "in apposition to"),
    "nummod": ("its numerals", "what it counts"),
    "flat": ("later parts of its name", "earlier parts of its name"),
    "fixed": ("fixed phrases that it begins", "fixed phrases that it continues"),
    "clf": ("its classifiers", "classifier of"),
    "det": ("its determiners", "determiner of"),
    "case": ("its adpositions", "adposition of"),
    "aux": ("its auxiliaries", "auxiliary of"),
    "cop": ("its copulas", "copula of"),
    "mark": ("its subordinators", "subordinator of"),
    "cc": ("its conjunctions", "conjunction of"),
    "expl": ("its expletives", "expletive of"),
    "vocative": ("who is addressed with it", "addressed with"),
    "discourse": ("its interjections", "interjection with"),
    "dislocated": ("what is dislocated from it", "dislocated from"),
    "parataxis": ("clauses set beside it", "clauses that it is set beside"),
}
"""In the order in which a sketch lists them."""

CASES = {
    "Abe": "abessive",
    "Abl": "ablative",
    "Abs": "absolutive",
    "Acc": "accusative",
    "Ade": "adessive",
    "All": "allative",
    "Ben": "benefactive",
    "Cau": "causative",
    "Com": "comitative",
    "Dat": "dative",
    "Del": "delative",
    "Dis": "distributive",
    "Ela": "elative",
    "Equ": "equative",
    "Erg": "ergative",
    "Ess": "essive",
    "Gen": "genitive",
    "Ill": "illative",
    "Ine": "inessive",
    "Ins": "instrumental",
    "Lat": "lative",
    "Loc": "locative",
    "Nom": "nominative",
    "Par": "partitive",
    "Sbl": "sublative",
    "Sup": "superessive",
    "Tem": "temporal",
    "Ter": "terminative",
    "Tra": "translative",
    "Voc": "vocative",
}
_PLACES = {deprel: place for place, deprel in enumerate(NAMES)}


def relation_name(deprel: str, adposition: str, case: str, is_inverse: bool) -> str:
    """Different relations get different names."""
    kind, _, subtype = (deprel, "", "") if deprel in NAMES else deprel.partition(":")
    unknown = f"its dependents as {kind}", f"{kind} of"
    name = NAMES.get(kind, unknown)[is_inverse] + (f" ({subtype})" if subtype else "")
    if adposition:
        return f"{name}, with “{adposition}”"
    if case:
        return f"{name}, in the {CASES[case]}" if case in CASES else f"{name}, with Case={case}"
    return name


def relation_place(deprel: str) -> int:
    return _PLACES.get(deprel, _PLACES.get(deprel.partition(":")[0], len(_PLACES)))
