package main

import (
	"math"
	"slices"
)

// Every figure is positive, so here and in the report 0 stands for none.

func median(xs []float64) float64 {
	if len(xs) == 0 {
		return 0
	}
	xs = slices.Sorted(slices.Values(xs))
	return (xs[(len(xs)-1)/2] + xs[len(xs)/2]) / 2
}

func ratio(a, b float64) float64 {
	if b == 0 {
		return 0
	}
	return a / b
}

// geometricMean also says of how many figures it is the mean.
func geometricMean(xs []float64) (mean float64, n int) {
	for _, x := range xs {
		if x > 0 {
			mean, n = mean+math.Log(x), n+1
		}
	}
	if n == 0 {
		return 0, 0
	}
	return math.Exp(mean / float64(n)), n
}
