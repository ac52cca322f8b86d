def decide(net):
    """The paper's method (Beerten et al.)."""

    def nearest(user, on):
        asleep = [ap for ap in range(len(net.aps)) if ap not in on]
        return min(asleep, key=lambda ap: net.distance(ap, user))

    def first(values, value, tie):  # a near tie goes to the lowest number
        return [abs(v - value) <= tie * value for v in values].index(True)

    on = sorted({nearest(user, []) for user in range(len(net.users))})
    now = net.check(on)
    while not now.feasible:  # Algorithm 1: wake more
        if len(on) == len(net.aps):
            return []
        user = first(now.slacks, max(now.slacks), 1e-6)
        on = sorted([*on, nearest(user, on)])
        now = net.check(on)

    while True:  # Algorithm 2: put the weakest back to sleep
        weakest = on[first(now.ap_power_w, min(now.ap_power_w), 1e-9)]
        rest = [ap for ap in on if ap != weakest]
        then = net.check(rest)
        if not then.feasible or then.total_power_w >= now.total_power_w:
            return on
        on, now = rest, then
