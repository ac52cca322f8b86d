def decide(net):
    """Cover the users with few APs, and wake another while the amplifiers cost more than it would."""
    on = cover(net)
    while len(on) < len(net.aps):
        check = net.check(on)
        if not check.feasible:
            user = check.slacks.index(max(check.slacks))
        elif net.scenario["delta"] * sum(check.ap_power_w) > fixed_w(net):
            user = max(range(len(net.users)), key=lambda k: reach(net, on, k))
        else:
            break
        asleep = [ap for ap in range(len(net.aps)) if ap not in on]
        on.append(min(asleep, key=lambda ap: net.distance(ap, user)))
    return cheapest(net, on) if net.check(on).feasible else []


def fixed_w(net):
    return net.scenario["p_bb_w"] + net.scenario["antennas"] * net.scenario["antenna_w"]


def reach(net, on, user):
    return min(net.distance(ap, user) for ap in on)


def cover(net):
    """Three APs, each chosen to bring the farthest users nearer. Places cost nothing to look at."""
    on = []
    for _ in range(3):
        asleep = [ap for ap in range(len(net.aps)) if ap not in on]
        on.append(min(asleep, key=lambda ap: remoteness(net, [*on, ap])))
    return on


def remoteness(net, on):
    return sum(reach(net, on, k) ** 2 for k in range(len(net.users)))


def cheapest(net, on):
    """Put to sleep whichever AP saves most, for as long as one does."""
    smaller = [[ap for ap in on if ap != spare] for spare in on]
    enough = [some for some in smaller if some and net.check(some).feasible]
    best = min([on, *enough], key=lambda some: net.check(some).total_power_w)
    return on if best is on else cheapest(net, best)
