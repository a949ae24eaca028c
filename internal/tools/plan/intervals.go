package plan

import (
	"slices"
	"sort"
)

// An interval is the places from one up to another.
type interval struct{ from, to uint64 }

// intervals is a set of places: in order, and apart.
type intervals []interval

// add enters some places, and returns those that are new.
func (s *intervals) add(from, to uint64) (fresh []interval) {
	all := *s
	first := sort.Search(len(all), func(i int) bool { return all[i].to >= from })
	joined, next, end := interval{from, to}, from, first
	for ; end < len(all) && all[end].from <= to; end++ {
		if all[end].from > next {
			fresh = append(fresh, interval{next, all[end].from})
		}
		next, joined = max(next, all[end].to), interval{min(joined.from, all[end].from), max(joined.to, all[end].to)}
	}
	if next < to {
		fresh = append(fresh, interval{next, to})
	}
	*s = slices.Replace(all, first, end, joined)
	return fresh
}
