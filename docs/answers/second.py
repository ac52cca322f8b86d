from itertools import combinations


def decide(net):
    """Wake an AP for the neediest user, then serve from the fewest of those awake."""
    on, slacks = [], [1] * len(net.users)
    while len(on) < len(net.aps):
        asleep = [ap for ap in range(len(net.aps)) if ap not in on]
        on.append(min(asleep, key=lambda ap: remoteness(net, ap, slacks)))
        check = net.check(on)
        if check.feasible:
            return fewest(net, on)
        slacks = check.slacks
    return []


def remoteness(net, ap, slacks):
    """A user with a large slack makes an AP look nearer."""
    return min(net.distance(ap, k) / (slack + 1e-9) for k, slack in enumerate(slacks))


def fewest(net, on):
    """These APs are awake already, so trying any of them is free."""
    for count in range(1, len(on)):
        for some in combinations(on, count):
            if net.check(some).feasible:
                return some
    return on
