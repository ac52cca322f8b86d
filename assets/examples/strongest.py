def decide(net):
    """Measure every AP, and try the strongest first."""
    aps = range(len(net.aps))
    b = net.measure(aps).b  # b[ap][user]: a beam's mean gain
    ranking = sorted(aps, key=lambda ap: -min(b[ap]))
    print("best for their weakest user:", ranking[:3])
    for count in range(1, len(ranking) + 1):
        if net.check(ranking[:count]).feasible:
            return ranking[:count]
    return []
