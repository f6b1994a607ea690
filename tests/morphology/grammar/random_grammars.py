"""Small random grammars over a few letters, so that their rules often meet."""

LETTERS = "aeiktn"
CLASSES = ["NOUN", "VERB", "NOUN.odd"]
REWRITES = [
    "k t -> g d / _$ before <V>",
    "a -> 0 / _<C>$ before <V> if soft",
    "0 -> n / <V>_$ before <V> if stem",
    "e -> i / _ if VERB optional",
    "k -> n / ^_ after n if stem",
    "i -> 0 / ^_ after <V> if affix",
    "t -> tt / <V>_ before G1|G2",
    "n -> t / _$ +changed",
    "ka -> ak / <C>+_ optional",
]
CONDITIONS = ["after <V>", "after k|G0", "before <C>", "before !<V>", "if soft", "if !changed"]
OTHER_LINES = [
    "compound NOUN,VERB + NOUN",
    "combine A x y -> z",
    "hide B",
    "citation VERB en",
    "fold ä -> a",
    "classify <V>.*[kt]$ +soft",
    "classify ^n cost 0.3 B:=y",
    "accept NOUN.odd (ka|ne){2,}",
    "guess VERB .+[^a] cost 1",
    r"guess NOUN \p{Lu}.* +soft",
]


def random_grammar(chance):
    def some(options, share):
        return [option for option in options if chance.random() < share]

    def clauses(is_suffix=False):
        features = [f"{name}{chance.choice(['=', '=', ':=', '?=', '!='])}" for name in "ABC"]
        found = [feature + chance.choice("xy") for feature in some(features, 0.25)]
        found += some([f"cost {chance.choice([0.1, 0.2, 0.3, -1])}"], 0.4)
        if is_suffix:
            found += some([chance.choice(["derive VERB", "derive ADJ", "part i AUX"])], 0.25)
        return " ".join(found)

    def affix(target, is_suffix):
        spelling = f"G{chance.randrange(4)}:{_text(chance, LETTERS + 'E', 2)}"
        condition = "".join(some([chance.choice(CONDITIONS)], 0.25))
        return f"  {spelling} -> {target} {clauses(is_suffix)} {condition}"

    lines = [
        "letters V a e i\nletters C k t n g d",
        "property vowel; front e i; back a an",
        "archiphoneme E; a if vowel=back; e",
        *(f"rewrite {rule}" for rule in some(REWRITES, 0.4)),
        "rewrite d -> g / _$ +changed",
        *some(OTHER_LINES, 0.6),
        "guess NOUN .{2,}",
        "state Start\n  -> Root",
        *(affix(chance.choice(["Root", "Root", "Start"]), False) for _ in some(range(3), 0.4)),
        "state Root\n  <NOUN> -> S0",
        *(f"  <{name}> -> S{chance.randrange(3)} {clauses()}" for name in CLASSES),
    ]
    for state in range(4):
        lines.append(f"state S{state} {'final' * (state in (0, 3) or chance.random() < 0.5)}")
        lines += [affix(f"S{chance.randrange(4)}", True) for _ in range(chance.randint(1, 3))]
        if state < 3:
            silent = f"  -> S{state + 1} {clauses(True)}"
            lines.append(chance.choice([silent, silent, affix(f"S{state + 1}", True)]))
    for name in CLASSES:
        stems = [f"  {_text(chance, LETTERS, 4)} {clauses()}" for _ in range(8)]
        lines += [f"stems {name}", *stems, f"  {_text(chance, LETTERS, 4)} +soft", "  i:0"]
    return "\n".join(lines)


def random_words(grammar, chance, count=120):
    stems, affixes = sorted(grammar.index.entries), sorted(grammar.network.tables.arcs)
    prefixes = [*sorted(grammar.network.tables.prefixes), "", ""]
    words = []
    for _ in range(count):
        stem = chance.choice([*chance.sample(stems, 3), _text(chance, LETTERS + "gdä", 4)])
        before = chance.choice(stems if chance.random() < 0.2 else prefixes)
        word = before + stem + "".join(chance.choices(affixes, k=chance.randrange(4)))
        words.append(chance.choice([word] * 6 + [word.upper(), word.capitalize()]))
    return words


def _text(chance, letters, longest):
    return "".join(chance.choices(letters, k=chance.randint(1, longest)))
