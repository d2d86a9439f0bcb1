from verify.prove.proof import GiveUp


def measure(words, term):
    raise GiveUp
