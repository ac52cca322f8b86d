def decide(net):
    """Wake the AP nearest to the users who are furthest from their targets."""
    on, slacks = [], [1] * len(net.users)
    while len(on) < len(net.aps):
        asleep = [ap for ap in range(len(net.aps)) if ap not in on]
        on.append(min(asleep, key=lambda ap: remoteness(net, ap, slacks)))
        check = net.check(on)
        if check.feasible:
            return on
        slacks = check.slacks
    return []


def remoteness(net, ap, slacks):
    return sum(slack * net.distance(ap, k) for k, slack in enumerate(slacks))
