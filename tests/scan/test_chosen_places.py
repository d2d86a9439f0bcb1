from verify.scan.scanner import scan

TEXT = r"""For real $a$ and $b$,
\[ (a + b)^2 = a^2 + 2 a b + b^2 , \]
\[ (a - b)^2 = a^2 + 2 a b + b^2 . \]
"""


def test_only_the_steps_at_the_chosen_places_are_judged(paper):
    main = paper(TEXT)
    whole = scan(main, jobs=1)
    assert [step.outcome.status for step in whole.steps] == ["holds", "suspect"]
    for step in whole.steps:
        part = scan(main, jobs=1, only={(step.written.file, step.written.line)})
        assert [(own.place, own.outcome.status) for own in part.steps] == [(step.place, step.outcome.status)]
    assert scan(main, jobs=1, only=set()).steps == ()
