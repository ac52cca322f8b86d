def decide(net):
    """Wake the most central APs first."""
    users = range(len(net.users))

    def remoteness(ap):
        return sum(net.distance(ap, k) for k in users)

    on = []
    for ap in sorted(range(len(net.aps)), key=remoteness):
        on.append(ap)
        if net.check(on).feasible:
            return on
    return []
