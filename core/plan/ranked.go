package plan

func ranked() Definition {
	return Definition{
		Name: "ranked", Label: "Ranked", Description: "Ranks the APs by the power that users receive from them, and keeps the head of the ranking.",
		New: decideFunc(decideByRank).new,
		traits: traits{title: "Ranked", origin: "by signal", stateless: true, outline: []line{
			says("Wake every AP, and solve P2.", StepMeasure, StepInfeasible),
			says("Rank the APs by the power that users receive from them.", StepRank),
			says("Bisect for the shortest head of the ranking that meets every target.", StepTry),
			says("Prune it by Algorithm 2, and serve.", StepFeasible, StepSleep, StepKeep, StepServe),
		}},
	}
}

func decideByRank(p *Probe) ([]int, error) {
	allOn, err := p.startAllOn()
	if err != nil {
		return nil, err
	}
	received := make([]float64, p.aps)
	for l, powers := range allOn.RhoW {
		for k, b := range p.meter.Row(l).B {
			received[l] += powers[k] * b * b
		}
	}
	ranking := descending(received)
	p.record(Step{Kind: StepRank, APs: ranking, Reason: reasonReceived})
	head, err := p.bestHead(ranking, allOn)
	if err != nil {
		return nil, err
	}
	return p.prune(head)
}
