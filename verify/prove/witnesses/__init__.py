"""Finding the witnesses that the kernel asks for. Nothing here is trusted: the kernel replays what it writes."""
