def decide(net):
    """Help the user who is furthest from its target."""
    on, user = [], 0
    while len(on) < len(net.aps):
        asleep = [ap for ap in range(len(net.aps)) if ap not in on]
        on.append(min(asleep, key=lambda ap: net.distance(ap, user)))
        check = net.check(on)
        if check.feasible:
            return on
        user = check.slacks.index(max(check.slacks))
    return []
