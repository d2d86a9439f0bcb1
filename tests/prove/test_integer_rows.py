import random
from itertools import product

from verify.language.parser import parse_statement
from verify.prove.integer_rows import impossible, rows_of

NAMES = "ijk"


def rows(*texts):
    return [row for text in texts for link in parse_statement(text).links for row in rows_of(link)]


def test_no_integer_lies_strictly_between_neighbours():
    assert impossible(rows("i < j < i + 1"))
    assert impossible(rows("2*i == 2*j + 1"))
    assert not impossible(rows("i < j < i + 2"))


def test_a_system_with_a_solution_is_never_called_impossible():
    rng, refuted = random.Random(1), 0
    for _ in range(300):
        system = rows(
            *(
                f"{' + '.join(f'{rng.randint(-2, 2)}*{name}' for name in NAMES)} "
                f"{rng.choice(['<', '<=', '==', '>', '>='])} {rng.randint(-3, 3)}/{rng.randint(1, 2)}"
                for _ in range(4)
            )
        )
        if impossible(system):
            refuted += 1
            for values in product(range(-3, 4), repeat=3):
                at = dict(zip(NAMES, values, strict=True))
                assert any(
                    sum(c * at[name] for name, c in terms) + constant < 0 for terms, constant in system
                )
    assert refuted > 30
