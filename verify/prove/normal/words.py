class Words:
    def __init__(self, algebra):
        pass

    def assume(self, fact):
        pass
