from itertools import combinations


def decide(net):
    """Go on from the APs that are awake, and wake more only when they miss a target."""
    on = list(net.awake) or [nearest_asleep(net, [], [1] * len(net.users))]
    while not (check := net.check(on)).feasible:
        if len(on) == len(net.aps):
            return []
        on.append(nearest_asleep(net, on, check.slacks))
    return fewest(net, on)


def nearest_asleep(net, on, slacks):
    asleep = [ap for ap in range(len(net.aps)) if ap not in on]
    return min(asleep, key=lambda ap: remoteness(net, ap, slacks))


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
