def decide(net):
    """Wake APs, the most central first, until every user is served."""
    users = range(len(net.users))

    def remoteness(ap):
        return sum(net.distance(ap, user) for user in users)

    on = []
    for ap in sorted(range(len(net.aps)), key=remoteness):
        on.append(ap)
        if net.check(on).feasible:
            return on
    return []
