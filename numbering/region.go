package numbering

// Level is the height of a region in its PNP: 0, 1 or 2 (11571 7.4.1).
type Level uint8

// TON returns the type that marks a regional number of this level.
func (l Level) TON() TON {
	switch l {
	case 0:
		return Local
	case 1:
		return Level1
	default:
		return Level2
	}
}

// Level returns the level of a regional number. It is false for any other number.
func (n Number) Level() (Level, bool) {
	switch {
	case n.NPI != Private:
		return 0, false
	case n.TON == Level2:
		return 2, true
	case n.TON == Level1:
		return 1, true
	default:
		return 0, n.TON == Local
	}
}

// Region is a whole PNP or a part of it (11571 4.7.2).
type Region struct {
	name   string
	level  Level
	parent *Region
	prefix Digits // the region codes from the top down to this region
}

// NewPNP returns the region that spans a PNP whose highest level is top.
func NewPNP(name string, top Level) *Region { return &Region{name: name, level: min(top, 2)} }

// Sub returns a region one level below r, or nil if r is of level 0. The code may be empty.
func (r *Region) Sub(name string, code Digits) *Region {
	if r.level == 0 {
		return nil
	}
	return &Region{name: name, level: r.level - 1, parent: r, prefix: r.prefix.Concat(code)}
}

// String returns the region's name.
func (r *Region) String() string { return r.name }

// Level returns the region's level.
func (r *Region) Level() Level { return r.level }

// At returns the region of the given level that holds r, or nil if there is none.
func (r *Region) At(level Level) *Region {
	for r != nil && r.level != level {
		r = r.parent
	}
	return r
}

// Holds reports whether other is r or lies within it.
func (r *Region) Holds(other *Region) bool { return other.At(r.level) == r }

// Join returns the lowest region that holds both, or nil if they are of different PNPs.
func (r *Region) Join(other *Region) *Region {
	for r != nil && !r.Holds(other) {
		r = r.parent
	}
	return r
}

// Complete returns the complete number for digits that have their meaning in r.
func (r *Region) Complete(regional Digits) Number {
	top := r
	for top.parent != nil {
		top = top.parent
	}
	return Number{NPI: Private, TON: top.level.TON(), Digits: r.prefix.Concat(regional)}
}

// Shorten returns a complete number as a regional number of r. It is false if
// the number does not start with r's region codes.
func (r *Region) Shorten(complete Number) (Number, bool) {
	if !complete.Digits.HasPrefix(r.prefix) {
		return complete, false
	}
	return Number{NPI: Private, TON: r.level.TON(), Digits: complete.Digits.Drop(r.prefix.Len())}, true
}
