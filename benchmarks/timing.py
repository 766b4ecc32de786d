"""Time rivals in turns, so that a busy moment of the machine slows them alike."""

import time


def best_times(functions, rounds=7, seconds=0.25, clock=time.process_time):
    """The fastest call of each function, in CPU time. Each is called once first, to compile it."""
    best = dict.fromkeys(functions, float("inf"))
    for function in functions.values():
        function()
    for _ in range(rounds):
        for name, function in functions.items():
            turn_ends = clock() + seconds
            while (start := clock()) < turn_ends:
                function()
                best[name] = min(best[name], clock() - start)
    return best


def print_table(headings, rows):
    for row in [headings, ["---"] * len(headings), *rows]:
        print(f"| {' | '.join(map(str, row))} |", flush=True)
    print()
