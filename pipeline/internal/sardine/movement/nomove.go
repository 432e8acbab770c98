package movement

// noMove is the extreme in which no fish move.
var noMove = &Hypothesis{
	Name: "NoMove",
	Start: func(Setup) (Generator, error) {
		return func(_ int, _, _, move []float64) { clear(move) }, nil
	},
}
