package generate

// addFundersRules puts every other researcher on soft money.
func (g *crowd) addFundersRules() {
	for i := 0; i < len(g.p.Researchers); i += 2 {
		g.p.Researchers[i].Cover = new(0.5 + float64(i%3)/4)
	}
}
