package main

import (
	"fmt"
	"math"
)

type vec struct{ x, y, z float64 }

func (a vec) add(b vec) vec       { return vec{a.x + b.x, a.y + b.y, a.z + b.z} }
func (a vec) sub(b vec) vec       { return vec{a.x - b.x, a.y - b.y, a.z - b.z} }
func (a vec) scale(k float64) vec { return vec{k * a.x, k * a.y, k * a.z} }
func (a vec) dot(b vec) float64   { return a.x*b.x + a.y*b.y + a.z*b.z }
func (a vec) normal() vec         { return a.scale(1 / math.Sqrt(a.dot(a))) }

type sphere struct {
	centre        vec
	radius, shine float64
}

var (
	scene []*sphere
	light = vec{1, 2, -2}.normal()
)

func (s *sphere) distance(origin, direction vec) (t float64, hit bool) {
	v := s.centre.sub(origin)
	b := v.dot(direction)
	square := b*b - v.dot(v) + s.radius*s.radius
	if square < 0 {
		return 0, false
	}
	t = b - math.Sqrt(square)
	return t, t > 1e-6
}

func nearest(origin, direction vec) (least float64, best *sphere) {
	for _, s := range scene {
		if t, hit := s.distance(origin, direction); hit && (best == nil || t < least) {
			least, best = t, s
		}
	}
	return least, best
}

func trace(depth int, origin, direction vec) float64 {
	if depth == 0 {
		return 0
	}
	t, s := nearest(origin, direction)
	if s == nil {
		return 0.125
	}
	point := origin.add(direction.scale(t))
	n := point.sub(s.centre).normal()
	diffuse := max(0, n.dot(light))
	for _, other := range scene {
		if _, hit := other.distance(point, light); hit {
			diffuse = 0
			break
		}
	}
	mirrored := direction.sub(n.scale(2 * direction.dot(n)))
	return (1-s.shine)*diffuse + s.shine*trace(depth-1, point, mirrored)
}

const side = 1000

func row(i int) (total int) {
	across := func(k int) float64 { return float64(k)/side - 0.5 }
	for j := range side {
		total += int(255 * trace(4, vec{}, vec{across(i), across(j), 1}.normal()))
	}
	return total
}

func main() {
	for i := range 16 {
		centre := vec{float64(i%4)*2 - 3, float64(i/4)*2 - 3, 8 + float64(i%3)}
		scene = append(scene, &sphere{centre, 0.75 + float64(i%2)*0.25, 0.25 * float64(i%3)})
	}
	for b := range 10 {
		total := 0
		for i := range side / 10 {
			total += row(10*i + b)
		}
		fmt.Println(total)
	}
}
